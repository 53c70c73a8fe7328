import type { Caller, Integration } from '../model/access.js';
import { newId } from '../model/ids.js';
import type { Promotion } from '../model/promotion.js';
import { type UserError, userError } from '../model/user-error.js';
import { type OpenSubscription, withCredentials } from '../store/credentials.js';
import { resetFailureStreaks } from '../store/deliveries/failure-streaks.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import type { Vault } from '../store/vault.js';
import type { SubscriptionRules } from '../subscriptions/create-subscription.js';
import { conflictsWith } from '../subscriptions/settings/conflicts.js';
import { secretForReceiver } from '../subscriptions/settings/secret-for-receiver.js';
import { counterpartOf, promotedIntegrationOf } from './counterparts.js';
import type { NextStageDraft } from './draft-next-stage.js';
import { basisOf, openPlannedCredentials } from './planned-credentials.js';

/** A subscription as approval would leave it, and what stands in its place now. */
export interface NextSubscription extends NextStageDraft {
  sourceId: string;
  counterpart: OpenSubscription | null;
}

export interface PromotedSubscription {
  id: string;
  sourceId: string;
  secret: string | null;
}

export async function nextSubscriptionsOf(
  vault: Vault,
  view: DirectoryView,
  promotion: Promotion,
): Promise<NextSubscription[]> {
  const target = promotedIntegrationOf(view, promotion.integrationId);
  const planned = await openPlannedCredentials(vault, promotion);
  return Promise.all(
    promotion.plan.subscriptions.map(async ({ sourceId, settings }, index) => {
      const stored = counterpartOf(view, target, sourceId);
      return {
        ...planned[index]!,
        sourceId,
        settings: { ...settings, tenants: stored?.settings.tenants ?? null },
        counterpart: stored ? await withCredentials(vault, stored) : null,
      };
    }),
  );
}

/** The next stage has gone on living since the request. */
export function checkStillFit(
  subscriptions: readonly NextSubscription[],
  { view, target, rules }: { view: DirectoryView; target: Integration | null; rules: SubscriptionRules },
): UserError[] {
  const replaced = new Set(subscriptions.map(({ counterpart }) => counterpart?.id));
  const others = (target ? view.liveSubscriptionsOf(target.id) : []).filter(({ id }) => !replaced.has(id));
  const total = others.length + subscriptions.length;
  if (total > rules.maxSubscriptionsPerIntegration && replaced.has(undefined)) {
    const message = `The next stage would have ${total} subscriptions. Delete some there, or raise HOOKWELL_MAX_SUBSCRIPTIONS.`;
    return [userError('TOO_LARGE', ['id'], message)];
  }

  const otherSettings = others.map(({ settings }) => settings);
  return subscriptions.flatMap(({ sourceId, settings, basis, counterpart }) => {
    // Approval would bring back a secret that has been replaced, perhaps because it leaked.
    if (basis !== null && basis !== (counterpart && basisOf(counterpart))) {
      const message = `The URL or credentials that subscription ${sourceId} has at the next stage have changed since the request. Reject it, and have it made again.`;
      return [userError('INVALID', ['id'], message)];
    }
    return conflictsWith(settings, otherSettings).map(({ code, message }) =>
      userError(code, ['id'], `Subscription ${sourceId}, at the next stage: ${message}`),
    );
  });
}

export async function putSubscription(
  { sourceId, settings, credentials, counterpart }: NextSubscription,
  change: {
    writer: DirectoryWriter;
    vault: Vault;
    caller: Caller;
    integrationId: string;
    promotionId: string;
  },
): Promise<PromotedSubscription> {
  const { writer, vault, caller, integrationId, promotionId } = change;
  const fresh = {
    id: newId(writer.now),
    status: 'ACTIVE',
    statusReason: null,
    createdAt: writer.now,
  } as const;
  const { id, status, statusReason, createdAt } = counterpart ?? fresh;
  const sealedCredentials = await vault.seal(credentials);
  await writer.saveSubscription({
    id,
    integrationId,
    status,
    statusReason,
    createdAt,
    settings,
    sealedCredentials,
  });
  if (counterpart && counterpart.settings.url !== settings.url) await resetFailureStreaks(writer.sql, [id]);
  await writer.audit(caller, {
    action: counterpart ? 'webhookSubscriptionUpdate' : 'webhookSubscriptionCreate',
    subject: id,
    integrationId,
    detail: `By promotion ${promotionId}.`,
  });
  const isKnown = counterpart?.credentials.secret === credentials.secret;
  return { id, sourceId, secret: isKnown ? null : secretForReceiver({ settings, credentials }) };
}
