import { checkGrantedTenant, putGrant } from '../access/grants.js';
import { addIntegration } from '../access/integrations.js';
import type { Caller, Integration } from '../model/access.js';
import { isId, newId } from '../model/ids.js';
import { checkLabel } from '../model/names.js';
import type { Promotion } from '../model/promotion.js';
import type { SubscriptionCredentials } from '../model/subscription.js';
import { type Outcome, refuse, under } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import { findPromotion } from '../store/promotions.js';
import type { Store } from '../store/store.js';
import type { Vault } from '../store/vault.js';
import { secretForReceiver } from '../subscriptions/settings/secret-for-receiver.js';
import { counterpartOf, promotedIntegrationOf } from './difference.js';

export interface PromotedSubscription {
  id: string;
  sourceId: string;
  secret: string | null;
}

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
    if (userErrors.length > 0) return { userErrors };

    const { integration, apiKey } = existing
      ? { integration: existing, apiKey: null }
      : await addIntegration(writer, caller, {
          name: source.name,
          stage: promotion.toStage,
          promotedFromId: source.id,
        });
    for (const tenant of new Set(tenants)) {
      const grant = view.grantsOf(integration.id).find((each) => each.tenant === tenant);
      await putGrant(writer, view, caller, integration, {
        tenant,
        eventTypes: [...(grant?.eventTypes ?? []), ...promotion.plan.eventTypes],
        entityTypes: [...(grant?.entityTypes ?? []), ...promotion.plan.entityTypes],
        expiresAt: grant?.expiresAt,
      });
    }
    return {
      integration,
      apiKey,
      subscriptions: await putSubscriptions(store.vault, promotion, integration, change),
      userErrors,
    };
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

async function putSubscriptions(
  vault: Vault,
  promotion: Promotion,
  integration: Integration,
  { writer, view, caller }: Change,
): Promise<PromotedSubscription[]> {
  const allCredentials = await vault.open<SubscriptionCredentials[]>(promotion.sealedCredentials!);
  const promoted: PromotedSubscription[] = [];
  for (const [index, { sourceId, settings }] of promotion.plan.subscriptions.entries()) {
    const credentials = allCredentials[index]!;
    const counterpart = counterpartOf(view, integration, sourceId);
    const fresh = {
      id: newId(writer.now),
      integrationId: integration.id,
      status: 'ACTIVE',
      statusReason: null,
      createdAt: writer.now,
    } as const;
    const subscription = {
      ...(counterpart ?? fresh),
      settings,
      sealedCredentials: await vault.seal(credentials),
    };
    await writer.saveSubscription(subscription);
    const action = counterpart ? 'webhookSubscriptionUpdate' : 'webhookSubscriptionCreate';
    await writer.audit(caller, {
      action,
      subject: subscription.id,
      integrationId: integration.id,
      detail: `By promotion ${promotion.id}.`,
    });

    const formerSecret =
      counterpart && (await vault.open<SubscriptionCredentials>(counterpart.sealedCredentials)).secret;
    promoted.push({
      id: subscription.id,
      sourceId,
      secret: formerSecret === credentials.secret ? null : secretForReceiver({ settings, credentials }),
    });
  }
  return promoted;
}
