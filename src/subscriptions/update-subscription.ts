import type { Caller } from '../model/access.js';
import { type AuditedAction, changedFields } from '../model/audit.js';
import { type Outcome, refuse, under } from '../model/user-error.js';
import { profileOf } from '../profiles/registry.js';
import type { Runtime } from '../runtime.js';
import { recordAudit } from '../store/audit-log.js';
import { type OpenSubscription, withCredentials } from '../store/credentials.js';
import { resetFailureStreaks } from '../store/deliveries/failure-streaks.js';
import { catalogueWarnings, checkGranted } from './check-scope.js';
import { checkSpace } from './check-space.js';
import type { SubscriptionRules } from './create-subscription.js';
import { conflictsWith } from './settings/conflicts.js';
import type { SubscriptionDraft, SubscriptionUpdateInput } from './settings/inputs.js';
import { needsVerification } from './settings/needs-verification.js';
import { reviseSubscription } from './settings/revise-subscription.js';
import { rotateSecret } from './settings/rotate-secret.js';
import { secretForReceiver } from './settings/secret-for-receiver.js';
import { findChangeable, type SubscriptionOutcome } from './subscription-outcome.js';
import { sampleTenant } from './test-subscription.js';

type Revision = Outcome<{ draft: SubscriptionDraft }>;

export async function updateSubscription(
  runtime: Runtime,
  rules: SubscriptionRules,
  caller: Caller,
  id: string,
  input: SubscriptionUpdateInput,
): Promise<SubscriptionOutcome> {
  const what = { action: 'webhookSubscriptionUpdate', subject: id, detail: changedFields(input) };
  const { draft, ...outcome } = await revise(runtime, rules, caller, what, async (current) => {
    const { draft, userErrors } = await reviseSubscription(current, input, runtime.guard);
    if (draft) userErrors.push(...checkGranted(runtime, current.integrationId, input));
    if (draft && userErrors.length === 0 && needsVerification(current.settings, draft.settings)) {
      const tenant = sampleTenant(runtime, current.integrationId, draft.settings);
      userErrors.push(...(await runtime.sender.verifyEndpoint({ ...current, ...draft }, tenant)));
    }
    return userErrors.length > 0 ? { userErrors: under(['input'], userErrors) } : { draft, userErrors };
  });
  return draft
    ? { ...outcome, warnings: catalogueWarnings(runtime, outcome.webhookSubscription!.integrationId, input) }
    : outcome;
}

export async function rotateSubscriptionSecret(
  runtime: Runtime,
  caller: Caller,
  id: string,
  input: { secret?: string | null; graceSeconds: number },
): Promise<SubscriptionOutcome> {
  const what = { action: 'webhookSubscriptionRotateSecret', subject: id };
  // A leaked secret must be replaceable however full the integration is.
  const unlimited = { maxSubscriptionsPerIntegration: Infinity };
  const { draft, ...outcome } = await revise(runtime, unlimited, caller, what, (current) =>
    Promise.resolve(rotateSecret(current, input, runtime.clock())),
  );
  return { ...outcome, secret: draft && secretForReceiver(draft) };
}

export async function revealSubscriptionSecret(
  { database, directory, vault, clock }: Runtime,
  caller: Caller,
  id: string,
): Promise<SubscriptionOutcome> {
  const found = findChangeable(directory.view, caller, id);
  if (!found.webhookSubscription) return found;
  const { settings, integrationId } = found.webhookSubscription;
  if (!profileOf(settings.profile).secretRevealable) {
    return refuse(
      'INVALID',
      ['id'],
      `The ${settings.profile} profile never shows a secret again. Rotate it to get a new one.`,
    );
  }
  await database.session((sql) =>
    recordAudit(
      sql,
      caller,
      { action: 'webhookSubscriptionRevealSecret', subject: id, integrationId },
      clock(),
    ),
  );
  return { ...found, secret: secretForReceiver(await withCredentials(vault, found.webhookSubscription)) };
}

/** Works out the change without a lock, and starts over if the subscription was changed meanwhile. */
async function revise(
  runtime: Runtime,
  rules: SubscriptionRules,
  caller: Caller,
  what: AuditedAction,
  draftFrom: (current: OpenSubscription) => Promise<Revision>,
): Promise<SubscriptionOutcome & Revision> {
  const { directory, vault } = runtime;
  const found = findChangeable(directory.view, caller, what.subject);
  const current = found.webhookSubscription;
  if (!current) return found;
  const { id, integrationId } = current;
  const { draft, userErrors } = await draftFrom(await withCredentials(vault, current));
  if (!draft) return { userErrors };

  const sealedCredentials = await vault.seal(draft.credentials);
  const lateErrors = await directory.change(async (writer, view) => {
    if (view.subscriptions.get(id)?.revision !== current.revision) return null;
    const siblings = view.liveSubscriptionsOf(integrationId).filter((other) => other.id !== id);
    const conflicts = conflictsWith(
      draft.settings,
      siblings.map(({ settings }) => settings),
    );
    if (conflicts.length > 0) return under(['input'], conflicts);
    const changed = { ...current, settings: draft.settings, sealedCredentials };
    const excess = checkSpace(view, rules.maxSubscriptionsPerIntegration, changed);
    if (excess.length > 0) return excess;
    await writer.saveSubscription(changed);
    if (draft.settings.url !== current.settings.url) await resetFailureStreaks(writer.sql, [id]);
    await writer.audit(caller, { ...what, integrationId });
    return [];
  });
  if (lateErrors === null) return revise(runtime, rules, caller, what, draftFrom);
  return lateErrors.length > 0
    ? { userErrors: lateErrors }
    : { webhookSubscription: directory.view.subscriptions.get(id), draft, userErrors };
}
