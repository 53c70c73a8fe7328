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

/** Newest first. Each state is one ordered index range, which is scanned for the tenant and the event type. */
export async function listDeliveries(
  sql: Sql,
  criteria: DeliveryCriteria,
  { fromId, beforeId, limit }: { fromId: string | null; beforeId: string | null; limit: number },
): Promise<Delivery[]> {
  if (criteria.states.length === 0) return [];
  const where = conditionsFor(criteria).andIfSet('id >= ?', fromId).andIfSet('id < ?', beforeId);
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

/** The id down to which `listDeliveries` scans at most `depth` rows of each state. Null if none has that many. */
export async function idAtDepth(
  sql: Sql,
  criteria: DeliveryCriteria,
  { beforeId, depth }: { beforeId: string | null; depth: number },
): Promise<string | null> {
  if (criteria.states.length === 0) return null;
  const where = conditionsFor({
    ...criteria,
    // What the index does not lead with would have this read the rows.
    integrationId: criteria.subscriptionId == null ? criteria.integrationId : null,
    tenant: null,
    eventType: null,
  }).andIfSet('id < ?', beforeId);
  const ends = criteria.states.map(
    (state) => `SELECT * FROM (
      SELECT id FROM deliveries ${sql.dialect.useIndex(indexFor(criteria))}
      WHERE state = ${state} AND ${where.text} ORDER BY id DESC LIMIT 1 OFFSET ?) t${state}`,
  );
  const [newest] = await sql.rows<{ id: string }>(
    `${ends.join(' UNION ALL ')} ORDER BY id DESC LIMIT 1`,
    ends.flatMap(() => [...where.parameters, depth - 1]),
  );
  return newest?.id ?? null;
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

export function conditionsFor(criteria: Omit<DeliveryCriteria, 'states'>): Conditions {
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
