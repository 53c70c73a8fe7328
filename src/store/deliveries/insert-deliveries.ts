import { type Delivery, isOnItsWay, State } from '../../model/delivery.js';
import type { StoredLease } from '../../model/handover.js';
import type { Sql } from '../database/sql.js';
import { FailedCountChange } from '../failed-store/failed-counts.js';
import { joinEntityQueues } from './entity-queues.js';

export type NewDelivery = Omit<Delivery, 'attemptCount' | 'ladderStep' | 'failedAt' | 'changedAt'> & {
  lease: StoredLease | null;
};

export async function insertDeliveries(
  sql: Sql,
  deliveries: readonly NewDelivery[],
  now: number,
): Promise<void> {
  await sql.insert(
    'deliveries',
    `id, eventId, subscriptionId, integrationId, tenant, eventType, entityType, entityKey, position, size, state,
     reason, retryAt, failedAt, changedAt, claimedBy, leaseUntil`,
    deliveries.map((delivery) => [
      delivery.id,
      delivery.eventId,
      delivery.subscriptionId,
      delivery.integrationId,
      delivery.tenant,
      delivery.eventType,
      delivery.entityType,
      delivery.entityKey,
      delivery.position,
      delivery.size,
      delivery.state,
      delivery.reason,
      delivery.retryAt,
      delivery.state === State.FAILED ? now : null,
      now,
      delivery.lease?.claimedBy ?? 0,
      delivery.lease?.leaseUntil ?? 0,
    ]),
  );
  await joinEntityQueues(
    sql,
    deliveries.filter(({ state }) => isOnItsWay(state)),
  );

  const failedCounts = new FailedCountChange();
  for (const { state, integrationId } of deliveries)
    if (state === State.FAILED) failedCounts.add(integrationId, 1);
  await failedCounts.save(sql);
}
