import { checkGrantedTenant, putGrant } from '../access/grants.js';
import { addIntegration } from '../access/integrations.js';
import type { Caller, Integration } from '../model/access.js';
import { isId } from '../model/ids.js';
import { checkLabel } from '../model/names.js';
import type { Promotion, PromotionPlan } from '../model/promotion.js';
import { type Outcome, refuse, under } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import { findPromotion } from '../store/promotions.js';
import type { Store } from '../store/store.js';
import type { SubscriptionRules } from '../subscriptions/create-subscription.js';
import { promotedIntegrationOf, uncovered } from './counterparts.js';
import {
  checkStillFit,
  nextSubscriptionsOf,
  type PromotedSubscription,
  putSubscription,
} from './next-subscriptions.js';

export type DecisionOutcome = Outcome<{
  promotion: Promotion;
  integration: Integration;
  apiKey: string | null;
  subscriptions: PromotedSubscription[];
}>;

interface Change {
  writer: DirectoryWriter;
  view: DirectoryView;
  caller: Caller;
}

/** Adds to the next stage, and takes nothing from it. */
export function approvePromotion(
  store: Store,
  rules: SubscriptionRules,
  caller: Caller,
  request: { id: string; tenants?: string[] | null; note?: string | null },
): Promise<DecisionOutcome> {
  return decide(store, caller, { ...request, status: 'APPROVED' }, async (promotion, change) => {
    const { writer, view } = change;
    const source = view.activeIntegration(promotion.integrationId);
    if (!source) return refuse('INVALID', ['id'], 'The integration was revoked. Reject the promotion.');
    const existing = promotedIntegrationOf(view, source.id);
    const tenants =
      request.tenants ?? (existing ? view.grantsOf(existing.id).map(({ tenant }) => tenant) : []);
    if (tenants.length === 0)
      return refuse('INVALID', ['tenants'], `Name the ${promotion.toStage} tenants to grant.`);
    const userErrors = tenants.flatMap((code, index) =>
      under(['tenants', index], checkGrantedTenant(code, promotion.toStage, view)),
    );
    const next = await nextSubscriptionsOf(store.vault, view, promotion);
    userErrors.push(...checkStillFit(next, { view, target: existing, rules }));
    if (userErrors.length > 0) return { userErrors };

    const { integration, apiKey } = existing
      ? { integration: existing, apiKey: null }
      : await addIntegration(writer, caller, {
          name: source.name,
          stage: promotion.toStage,
          promotedFromId: source.id,
        });
    for (const tenant of new Set(tenants)) await widenGrant(change, integration, tenant, promotion.plan);
    const place = {
      writer,
      vault: store.vault,
      caller,
      integrationId: integration.id,
      promotionId: promotion.id,
    };
    const subscriptions: PromotedSubscription[] = [];
    for (const subscription of next) subscriptions.push(await putSubscription(subscription, place));
    return { integration, apiKey, subscriptions, userErrors };
  });
}

/** Adds only what is not covered yet, because any change of a grant's entity types expires its resync cursors. */
async function widenGrant(
  { writer, view, caller }: Change,
  integration: Integration,
  tenant: string,
  plan: PromotionPlan,
): Promise<void> {
  const grant = view.grantsOf(integration.id).find((each) => each.tenant === tenant);
  const eventTypes = uncovered(plan.eventTypes, grant?.eventTypes);
  const entityTypes = uncovered(plan.entityTypes, grant?.entityTypes);
  if (grant && eventTypes.length + entityTypes.length === 0) return;
  await putGrant(writer, view, caller, integration, {
    tenant,
    eventTypes: [...(grant?.eventTypes ?? []), ...eventTypes],
    entityTypes: [...(grant?.entityTypes ?? []), ...entityTypes],
    expiresAt: grant?.expiresAt,
  });
}

export function rejectPromotion(
  store: Store,
  caller: Caller,
  request: { id: string; note?: string | null },
): Promise<DecisionOutcome> {
  return decide(store, caller, { ...request, status: 'REJECTED' }, () => Promise.resolve({ userErrors: [] }));
}

function decide(
  { directory }: Store,
  caller: Caller,
  { id, status, note = null }: { id: string; status: 'APPROVED' | 'REJECTED'; note?: string | null },
  apply: (promotion: Promotion, change: Change) => Promise<DecisionOutcome>,
): Promise<DecisionOutcome> {
  return directory.change(async (writer, view) => {
    const pending = isId(id) ? await findPromotion(writer.sql, id) : null;
    if (!pending) return refuse('NOT_FOUND', ['id'], 'There is no such promotion. Check the id.');
    if (pending.status !== 'PENDING')
      return refuse(
        'INVALID',
        ['id'],
        `This promotion is already ${pending.status}. The integration can ask again.`,
      );
    const userErrors = checkLabel(note, ['note']);
    const outcome = userErrors.length > 0 ? { userErrors } : await apply(pending, { writer, view, caller });
    if (outcome.userErrors.length > 0) return outcome;

    const promotion = {
      ...pending,
      status,
      sealedCredentials: null,
      decidedAt: writer.now,
      decisionNote: note,
    };
    await writer.savePromotion(promotion);
    await writer.audit(caller, {
      action: status === 'APPROVED' ? 'promotionApprove' : 'promotionReject',
      subject: id,
      integrationId: pending.integrationId,
    });
    return { ...outcome, promotion };
  });
}
