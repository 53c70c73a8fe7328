/**
 * For subscriptions that order or coalesce: each entity's deliveries that are still on their way, by position.
 * A worker holds back a delivery that is not first in its queue, and whatever ends the first one releases the
 * next. Both lock the subscription's lane row, so a delivery is never held behind one that has just left.
 */
import { type Delivery, State } from '../../model/delivery.js';
import type { Sql } from '../database/sql.js';
import { lockLanes } from '../lanes.js';

type Queued = Pick<Delivery, 'id' | 'subscriptionId' | 'entityKey' | 'position'>;

function queuedAmong<Row extends Queued>(deliveries: readonly Row[]): Row[] {
  return deliveries.filter(({ entityKey }) => entityKey !== null);
}

export function joinEntityQueues(sql: Sql, deliveries: readonly Queued[]): Promise<void> {
  const rows = queuedAmong(deliveries).map(({ entityKey, position, id }) => [entityKey, position, id]);
  return sql.insert('entity_queues', 'entityKey, position, deliveryId', rows, {
    key: ['entityKey', 'position'],
    set: () => 'position = position',
  });
}

/** Call within a transaction. */
export async function leaveEntityQueues(sql: Sql, deliveries: readonly Queued[]): Promise<void> {
  const leaving = queuedAmong(deliveries);
  if (leaving.length === 0) return;
  await lockLanes(
    sql,
    leaving.map(({ subscriptionId }) => subscriptionId),
  );
  await sql.write('DELETE FROM entity_queues WHERE deliveryId IN (?)', [leaving.map(({ id }) => id)]);
  const firstIds = await firstInQueues(sql, leaving);
  if (firstIds.length === 0) return;
  await sql.write(
    `UPDATE deliveries ${sql.dialect.byPrimaryKey} SET state = ? WHERE id IN (?) AND +state = ?`,
    [State.FRESH, firstIds, State.HELD],
  );
}

/** Ends the leases of the claimed deliveries that must wait, and returns their ids. Call within a transaction. */
export async function holdBackFollowers(
  sql: Sql,
  claimed: readonly Queued[],
  workerId: number,
): Promise<string[]> {
  const queued = queuedAmong(claimed);
  await lockLanes(
    sql,
    queued.map(({ subscriptionId }) => subscriptionId),
  );
  const firstIds = new Set(await firstInQueues(sql, queued));
  const followerIds = queued.map(({ id }) => id).filter((id) => !firstIds.has(id));
  if (followerIds.length === 0) return [];
  await sql.write(
    `UPDATE deliveries ${sql.dialect.byPrimaryKey} SET state = ?, retryAt = NULL, claimedBy = 0, leaseUntil = 0
     WHERE id IN (?) AND claimedBy = ?`,
    [State.HELD, followerIds, workerId],
  );
  return followerIds;
}

/** The deliveries that wait out a coalescing window. */
export function findDelayed(
  sql: Sql,
  entityKeys: readonly string[],
): Promise<{ id: string; entityKey: string; eventType: string; retryAt: number }[]> {
  return sql.rows(
    `SELECT id, queued.entityKey, eventType, retryAt
     FROM entity_queues queued CROSS JOIN deliveries ${sql.dialect.byPrimaryKey} ON id = deliveryId
     WHERE queued.entityKey IN (?) AND +state = ?`,
    [entityKeys, State.DELAYED],
  );
}

async function firstInQueues(sql: Sql, deliveries: readonly Queued[]): Promise<string[]> {
  const keys = [...new Set(deliveries.map(({ entityKey }) => entityKey))];
  if (keys.length === 0) return [];
  const rows = await sql.rows<{ deliveryId: string }>(
    `SELECT deliveryId FROM entity_queues JOIN (
       SELECT entityKey AS firstKey, MIN(position) AS firstPosition FROM entity_queues
       WHERE entityKey IN (?) GROUP BY entityKey
     ) firsts ON entityKey = firstKey AND position = firstPosition`,
    [keys],
  );
  return rows.map(({ deliveryId }) => deliveryId);
}
