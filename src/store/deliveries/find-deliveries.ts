import type { Delivery, State } from '../../model/delivery.js';
import { idFloor } from '../../model/ids.js';
import { Conditions } from '../database/conditions.js';
import type { Sql } from '../database/sql.js';
import { DELIVERY_COLUMNS } from './columns.js';

export interface DeliveryCriteria {
  states: readonly State[];
  integrationId?: string | null;
  subscriptionId?: string | null;
  eventId?: string | null;
  tenant?: string | null;
  eventType?: string | null;
  /** When the event was published: from this time, and before `until`. */
  since?: number | null;
  until?: number | null;
}

export async function findDeliveries(sql: Sql, ids: readonly string[]): Promise<Delivery[]> {
  if (ids.length === 0) return [];
  return sql.rows(`SELECT ${DELIVERY_COLUMNS} FROM deliveries WHERE id IN (?)`, [ids]);
}

/** Newest first. Each state is one ordered index range, so the cost follows the page and not the table. */
export async function listDeliveries(
  sql: Sql,
  criteria: DeliveryCriteria,
  { beforeId, limit }: { beforeId: string | null; limit: number },
): Promise<Delivery[]> {
  if (criteria.states.length === 0) return [];
  const where = conditionsFor(criteria).andIfSet('id < ?', beforeId);
  const ranges = criteria.states.map(
    (state) => `SELECT * FROM (
      SELECT ${DELIVERY_COLUMNS} FROM deliveries ${sql.dialect.useIndex(indexFor(criteria))}
      WHERE state = ${state} AND ${where.text} ORDER BY id DESC LIMIT ?) t${state}`,
  );
  return sql.rows(`${ranges.join(' UNION ALL ')} ORDER BY id DESC LIMIT ?`, [
    ...ranges.flatMap(() => [...where.parameters, limit]),
    limit,
  ]);
}

/** The next ids of one subscription in one state, oldest first. Reads the index alone. */
export async function walkDeliveryIds(
  sql: Sql,
  criteria: Pick<DeliveryCriteria, 'tenant' | 'since' | 'until'> & { subscriptionId: string; state: State },
  { afterId, limit }: { afterId: string; limit: number },
): Promise<string[]> {
  const where = conditionsFor(criteria).and('state = ? AND id > ?', criteria.state, afterId);
  const rows = await sql.rows<{ id: string }>(
    `SELECT id FROM deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}
     WHERE ${where.text} ORDER BY id LIMIT ?`,
    [...where.parameters, limit],
  );
  return rows.map(({ id }) => id);
}

/** Reads the index alone. Subscriptions without a match are left out. */
export async function countBySubscription(
  sql: Sql,
  subscriptionIds: readonly string[],
  criteria: Pick<DeliveryCriteria, 'states' | 'tenant' | 'since' | 'until'>,
): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  if (subscriptionIds.length === 0) return counts;
  // One state at a time, so that the index's order serves the grouping.
  for (const state of criteria.states) {
    const where = conditionsFor(criteria).and('state = ? AND subscriptionId IN (?)', state, subscriptionIds);
    const rows = await sql.rows<{ subscriptionId: string; total: number }>(
      `SELECT subscriptionId, COUNT(*) AS total FROM deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}
       WHERE ${where.text} GROUP BY subscriptionId`,
      where.parameters,
    );
    for (const { subscriptionId, total } of rows)
      counts.set(subscriptionId, (counts.get(subscriptionId) ?? 0) + total);
  }
  return counts;
}

function conditionsFor(criteria: Omit<DeliveryCriteria, 'states'>): Conditions {
  return new Conditions()
    .andIfSet('integrationId = ?', criteria.integrationId)
    .andIfSet('subscriptionId = ?', criteria.subscriptionId)
    .andIfSet('eventId = ?', criteria.eventId)
    .andIfSet('tenant = ?', criteria.tenant)
    .andIfSet('eventType = ?', criteria.eventType)
    .andIfSet('id >= ?', criteria.since == null ? null : idFloor(criteria.since))
    .andIfSet('id < ?', criteria.until == null ? null : idFloor(criteria.until));
}

export function indexFor(criteria: Omit<DeliveryCriteria, 'states'>): string {
  if (criteria.eventId != null) return 'deliveries_by_event';
  if (criteria.subscriptionId != null) return 'deliveries_by_subscription';
  return criteria.integrationId != null ? 'deliveries_by_integration' : 'deliveries_by_state';
}
