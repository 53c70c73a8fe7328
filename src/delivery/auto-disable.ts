import { DAY } from '../model/clock.js';
import { State } from '../model/delivery.js';
import { OPERATIONS_TENANT } from '../model/operational-event.js';
import type { Subscription } from '../model/subscription.js';
import { profileOf } from '../profiles/registry.js';
import type { Runtime } from '../runtime.js';
import type { Sql } from '../store/database/sql.js';
import { updateFailureStreaks } from '../store/deliveries/failure-streaks.js';
import { raiseNotices } from '../store/notices.js';
import type { Outcome } from './courier.js';
import { isGone } from './decide.js';

/** An open circuit lets nothing fail, so without an end its backlog would grow for ever. */
const LONGEST_OPEN_CIRCUIT = DAY;

export interface DeadReceiver {
  /** As it was when it failed. */
  subscription: Subscription;
  reason: string;
  /** The tenant of the delivery that showed it. */
  tenant: string;
}

function streakLimitOf({ settings }: Subscription): number | null {
  return profileOf(settings.profile).autoDisable.afterFailedDeliveries;
}

/** Counts failed deliveries in a row, and returns the subscriptions that these outcomes condemn. */
export async function findDeadReceivers(sql: Sql, outcomes: readonly Outcome[]): Promise<DeadReceiver[]> {
  const ended = outcomes.filter(
    ({ attempt, next }) => attempt && (next.state === State.SUCCEEDED || next.state === State.FAILED),
  );
  const streaks = await updateFailureStreaks(
    sql,
    ended
      .filter(({ subscription }) => streakLimitOf(subscription) !== null)
      .map(({ subscriptionId, next }) => ({ subscriptionId, succeeded: next.state === State.SUCCEEDED })),
  );
  const failuresOf = new Map(streaks.map(({ subscriptionId, failures }) => [subscriptionId, failures]));

  const dead = new Map<string, DeadReceiver>();
  for (const { subscription, attempt, tenant } of ended) {
    const limit = streakLimitOf(subscription) ?? Infinity;
    if (isGone(attempt!, subscription.settings)) {
      dead.set(subscription.id, { subscription, tenant, reason: 'The receiver answered 410 Gone.' });
    } else if ((failuresOf.get(subscription.id) ?? 0) >= limit) {
      dead.set(subscription.id, { subscription, tenant, reason: `${limit} deliveries in a row failed.` });
    }
  }
  for (const { subscription, attempt, tenant, deadSince } of outcomes) {
    if (deadSince !== null && attempt!.startedAt - deadSince > LONGEST_OPEN_CIRCUIT)
      dead.set(subscription.id, { subscription, tenant, reason: 'The circuit was open for 24 hours.' });
  }
  return [...dead.values()];
}

export async function autoDisable(
  { directory, logger }: Runtime,
  { subscription, reason, tenant }: DeadReceiver,
): Promise<void> {
  const { id, integrationId } = subscription;
  // An owner who has pointed it elsewhere meanwhile is not judged by the old receiver.
  const applies = (current?: Subscription): current is Subscription =>
    current?.status === 'ACTIVE' && current.settings.url === subscription.settings.url;
  if (!applies(directory.view.subscriptions.get(id))) return;

  const wasDisabled = await directory.change(async (writer, view) => {
    const current = view.subscriptions.get(id);
    if (!applies(current)) return false;
    await writer.saveSubscription({ ...current, status: 'AUTO_DISABLED', statusReason: reason });
    await writer.scheduleReview([current]);
    await writer.audit(null, {
      action: 'webhookSubscriptionDisable',
      subject: id,
      integrationId,
      detail: reason,
    });
    // A failing operational event must not raise another.
    if (tenant === OPERATIONS_TENANT) return true;
    const data = { integrationId, webhookSubscriptionId: id, reason };
    await raiseNotices(writer.sql, [{ type: 'hookwell.subscription.auto_disabled', data }], writer.now);
    return true;
  });
  if (wasDisabled) logger.warn({ subscriptionId: id, integrationId, reason }, 'subscription auto-disabled');
}
