import { type Caller, type Integration, STAGES } from '../model/access.js';
import { newId } from '../model/ids.js';
import { checkLabel } from '../model/names.js';
import type { Promotion } from '../model/promotion.js';
import type { Subscription } from '../model/subscription.js';
import { type Outcome, refuse, under, userError } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import { withCredentials } from '../store/credentials.js';
import { pendingPromotions } from '../store/promotions.js';
import { draftSubscription } from '../subscriptions/settings/draft-subscription.js';
import type { SubscriptionCreateInput, SubscriptionDraft } from '../subscriptions/settings/inputs.js';
import { needsVerification } from '../subscriptions/settings/needs-verification.js';
import { reviseSubscription } from '../subscriptions/settings/revise-subscription.js';
import { withSecret } from '../subscriptions/settings/with-secret.js';
import { sampleTenant } from '../subscriptions/test-subscription.js';
import { counterpartOf, promotedIntegrationOf } from './difference.js';

export interface PromotedSubscriptionInput extends Pick<
  SubscriptionCreateInput,
  'url' | 'secret' | 'headers' | 'oauth1' | 'oauth2' | 'tls'
> {
  webhookSubscriptionId: string;
}

export interface PromotionInput {
  integrationId?: string | null;
  subscriptions: readonly PromotedSubscriptionInput[];
  note?: string | null;
}

export async function requestPromotion(
  runtime: Runtime,
  caller: Caller,
  input: PromotionInput,
): Promise<Outcome<{ promotion: Promotion }>> {
  const { directory, vault, clock } = runtime;
  const { integration, userErrors } = directory.view.integrationFor(caller, input.integrationId, [
    'input',
    'integrationId',
  ]);
  if (!integration) return { userErrors };
  const toStage = STAGES[STAGES.indexOf(integration.stage) + 1];
  if (!toStage)
    return refuse(
      'INVALID',
      ['input', 'integrationId'],
      'This integration is in production, which is the last stage.',
    );

  userErrors.push(...checkLabel(input.note, ['input', 'note']));
  const drafts = new Map<string, SubscriptionDraft>();
  for (const [index, wish] of input.subscriptions.entries()) {
    const source = directory.view
      .liveSubscriptionsOf(integration.id)
      .find(({ id }) => id === wish.webhookSubscriptionId);
    const { draft, userErrors: errors }: Outcome<{ draft: SubscriptionDraft }> =
      source && !drafts.has(source.id)
        ? await draftForNextStage(runtime, integration, source, wish)
        : {
            userErrors: [
              userError(
                'NOT_FOUND',
                ['webhookSubscriptionId'],
                "Name each of the integration's own subscriptions at most once.",
              ),
            ],
          };
    if (draft) drafts.set(wish.webhookSubscriptionId, draft);
    userErrors.push(...under(['input', 'subscriptions', index], errors));
    if (userErrors.length > 0) return { userErrors };
  }
  if (userErrors.length > 0) return { userErrors };

  const grants = directory.view.grantsInForce(integration.id, clock());
  const promotion: Promotion = {
    id: newId(clock()),
    integrationId: integration.id,
    toStage,
    status: 'PENDING',
    plan: {
      eventTypes: [...new Set(grants.flatMap((grant) => grant.eventTypes))],
      entityTypes: [...new Set(grants.flatMap((grant) => grant.entityTypes))],
      subscriptions: [...drafts].map(([sourceId, { settings }]) => ({ sourceId, settings })),
    },
    sealedCredentials: await vault.seal([...drafts.values()].map(({ credentials }) => credentials)),
    note: input.note ?? null,
    decidedAt: null,
    decisionNote: null,
  };
  return directory.change(async (writer) => {
    if ((await pendingPromotions(writer.sql)).some(({ integrationId }) => integrationId === integration.id)) {
      return refuse(
        'ALREADY_EXISTS',
        ['input', 'integrationId'],
        'A promotion of this integration is pending. Wait for an admin to decide it.',
      );
    }
    await writer.savePromotion(promotion);
    await writer.audit(caller, {
      action: 'promotionRequest',
      subject: promotion.id,
      integrationId: integration.id,
    });
    return { promotion, userErrors };
  });
}

/**
 * Settings cross to the next stage; secrets, headers and tenants never do. A subscription that was promoted
 * before keeps the credentials that it has there, unless its URL changes: they must not follow a URL that the
 * holder of a lower stage's key chose.
 */
async function draftForNextStage(
  runtime: Runtime,
  integration: Integration,
  source: Subscription,
  { webhookSubscriptionId: _, ...wish }: PromotedSubscriptionInput,
): Promise<Outcome<{ draft: SubscriptionDraft }>> {
  const {
    directory: { view },
    vault,
    guard,
    sender,
  } = runtime;
  const counterpart = counterpartOf(view, promotedIntegrationOf(view, integration.id), source.id);
  const { filter, tenants: _tenants, ...portable } = source.settings;
  const kept = counterpart?.settings.url === wish.url ? await withCredentials(vault, counterpart) : null;

  const keyed =
    kept && (wish.secret == null ? { draft: kept, userErrors: [] } : withSecret(kept, wish.secret));
  if (keyed && !keyed.draft) return keyed;
  const drafted = keyed?.draft
    ? await reviseSubscription(keyed.draft, { ...portable, ...wish }, guard)
    : await draftSubscription({ ...portable, ...wish }, guard);
  if (!drafted.draft) return drafted;

  const settings = {
    ...drafted.draft.settings,
    filter,
    tenants: counterpart?.settings.tenants ?? null,
    promotedFromId: source.id,
  };
  const draft = { settings, credentials: drafted.draft.credentials };
  if (kept && !needsVerification(kept.settings, settings)) return { draft, userErrors: [] };
  const userErrors = await sender.verifyEndpoint(
    { id: counterpart?.id ?? source.id, revision: 0, ...draft },
    sampleTenant(runtime, integration.id, settings),
  );
  return userErrors.length > 0 ? { userErrors } : { draft, userErrors };
}
