import { type Delivery, State } from '../../model/delivery.js';
import type { Sql, SqlValue } from '../database/sql.js';
import { FailedCountChange } from '../failed-store/failed-counts.js';

export type NewDelivery = Omit<
  Delivery,
  'attemptCount' | 'ladderStep' | 'retryAt' | 'failedAt' | 'changedAt'
> & {
  size: number;
};

/** Takes an iterable, because a batch with a wide fan-out would not fit into memory as rows. */
export async function insertDeliveries(
  sql: Sql,
  deliveries: Iterable<NewDelivery>,
  now: number,
): Promise<void> {
  const failedCounts = new FailedCountChange();

  function* rows(): Generator<SqlValue[]> {
    for (const delivery of deliveries) {
      const isFailed = delivery.state === State.FAILED;
      if (isFailed) failedCounts.add(delivery.integrationId, 1);
      yield [
        delivery.id,
        delivery.eventId,
        delivery.subscriptionId,
        delivery.integrationId,
        delivery.tenant,
        delivery.eventType,
        delivery.entityType,
        delivery.position,
        delivery.size,
        delivery.state,
        delivery.reason,
        isFailed ? now : null,
        now,
      ];
    }
  }

  await sql.insert(
    'deliveries',
    `id, eventId, subscriptionId, integrationId, tenant, eventType, entityType, position, size, state, reason,
     failedAt, changedAt`,
    rows(),
  );
  await failedCounts.save(sql);
}
