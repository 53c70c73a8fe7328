import type { Caller } from '../model/access.js';
import { newId } from '../model/ids.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import { under, type UserError, userError } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import { catalogueWarnings, checkGranted } from './check-scope.js';
import { checkSpace } from './check-space.js';
import { conflictsWith } from './settings/conflicts.js';
import { draftSubscription } from './settings/draft-subscription.js';
import type { SubscriptionCreateInput } from './settings/inputs.js';
import { secretForReceiver } from './settings/secret-for-receiver.js';
import type { SubscriptionOutcome } from './subscription-outcome.js';
import { sampleTenant, sendTest } from './test-subscription.js';

export interface SubscriptionRules {
  maxSubscriptionsPerIntegration: number;
}

export interface CreateRequest extends SubscriptionCreateInput {
  integrationId?: string | null;
  sendTest?: boolean | null;
}

/** DNS and calls to the receiver are slow, so they happen before the directory is locked. */
export async function createSubscription(
  runtime: Runtime,
  rules: SubscriptionRules,
  caller: Caller,
  input: CreateRequest,
): Promise<SubscriptionOutcome> {
  const { directory, vault, sender, guard, clock } = runtime;
  const ownerIn = (view: DirectoryView): ReturnType<DirectoryView['integrationFor']> =>
    view.integrationFor(caller, input.integrationId, ['input', 'integrationId']);
  const owner = ownerIn(directory.view);
  if (!owner.integration) return owner;
  const integrationId = owner.integration.id;

  const { draft, userErrors } = await draftSubscription(input, guard);
  if (!draft) return { userErrors: under(['input'], userErrors) };
  const { settings } = draft;
  const target = { id: newId(clock()), revision: 0, ...draft };
  const check = (view: DirectoryView): UserError[] =>
    under(
      ['input'],
      [...checkGranted(runtime, integrationId, input), ...checkRoom(view, rules, integrationId, settings)],
    );
  userErrors.push(...check(directory.view));
  if (userErrors.length === 0)
    userErrors.push(
      ...under(
        ['input'],
        await sender.verifyEndpoint(target, sampleTenant(runtime, integrationId, settings)),
      ),
    );
  if (userErrors.length > 0) return { userErrors };

  const { id } = target;
  const sealedCredentials = await vault.seal(draft.credentials);
  const lateErrors = await directory.change(async (writer, view) => {
    const errors = [...ownerIn(view).userErrors, ...check(view)];
    const stored = { id, integrationId, settings, sealedCredentials };
    errors.push(...checkSpace(view, rules.maxSubscriptionsPerIntegration, stored));
    if (errors.length > 0) return errors;
    await writer.saveSubscription({ ...stored, status: 'ACTIVE', statusReason: null, createdAt: writer.now });
    await writer.audit(caller, { action: 'webhookSubscriptionCreate', subject: id, integrationId });
    return [];
  });
  if (lateErrors.length > 0) return { userErrors: lateErrors };

  return {
    webhookSubscription: directory.view.subscriptions.get(id),
    secret: secretForReceiver(draft),
    testAttempt: input.sendTest === false ? null : await sendTest(runtime, integrationId, target),
    warnings: catalogueWarnings(runtime, integrationId, input),
    userErrors,
  };
}

function checkRoom(
  view: DirectoryView,
  rules: SubscriptionRules,
  integrationId: string,
  settings: SubscriptionSettings,
): UserError[] {
  const siblings = view.liveSubscriptionsOf(integrationId);
  if (siblings.length < rules.maxSubscriptionsPerIntegration)
    return conflictsWith(
      settings,
      siblings.map((each) => each.settings),
    );
  const message = `The integration has ${siblings.length} subscriptions, which is the limit. Delete one, or raise HOOKWELL_MAX_SUBSCRIPTIONS.`;
  return [userError('TOO_LARGE', null, message)];
}
