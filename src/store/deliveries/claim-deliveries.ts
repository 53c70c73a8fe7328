/**
 * A claim reads without locks and then updates on the condition that nothing has changed, which needs no
 * transaction; a worker that loses the race gets fewer rows and asks again. A dead worker's leases run out,
 * and nobody has to release them.
 */
import { groupBy } from '../../model/chunks.js';
import { type Delivery, READY_STATES, State } from '../../model/delivery.js';
import type { Sql } from '../database/sql.js';

export type Claimable = Pick<
  Delivery,
  | 'id'
  | 'eventId'
  | 'subscriptionId'
  | 'entityKey'
  | 'position'
  | 'attemptCount'
  | 'ladderStep'
  | 'retryAt'
  | 'size'
> & {
  /** The directory's revision at the moment of the read: a worker with an older view must refresh first. */
  revision: number;
};

export interface Demand {
  subscriptionId: string;
  count: number;
}

export interface Lease {
  workerId: number;
  now: number;
  until: number;
}

const COLUMNS = `id, eventId, subscriptionId, entityKey, position, attemptCount, ladderStep, retryAt, size,
  (SELECT revision FROM installation WHERE id = 1) AS revision`;

/** Each subscription's next ready deliveries, from one query. */
export function findClaimable(sql: Sql, demands: readonly Demand[], now: number): Promise<Claimable[]> {
  const select = `SELECT ${COLUMNS} FROM deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}
    WHERE state IN (${READY_STATES.join()}) AND subscriptionId = ? AND leaseUntil <= ?
    ORDER BY state, subscriptionId, id LIMIT ?`;
  return sql.rows(
    demands.length === 1
      ? select
      : demands.map((_, index) => `SELECT * FROM (${select}) t${index}`).join(' UNION ALL '),
    demands.flatMap(({ subscriptionId, count }) => [subscriptionId, now, count]),
  );
}

/** A delivery that waits on the ladder, for a circuit breaker that has no other to probe with. */
export async function findProbe(
  sql: Sql,
  subscriptionId: string,
  afterId: string,
  now: number,
): Promise<Claimable[]> {
  const rows = await sql.rows<Claimable>(
    `SELECT ${COLUMNS} FROM deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}
     WHERE state = ? AND subscriptionId = ? AND id > ? AND leaseUntil <= ? ORDER BY id LIMIT 1`,
    [State.ON_LADDER, subscriptionId, afterId, now],
  );
  return rows.length > 0 || afterId === '' ? rows : findProbe(sql, subscriptionId, '', now);
}

/** Returns those that it got. */
export async function takeLeases(
  sql: Sql,
  wanted: readonly Claimable[],
  lease: Lease,
): Promise<readonly Claimable[]> {
  const table = `deliveries ${sql.dialect.byPrimaryKey}`;
  let taken = 0;
  // The attempt count shows whether another worker has had a whole turn since the read.
  for (const [attemptCount, rows] of groupBy(wanted, (row) => row.attemptCount)) {
    taken += await sql.run(
      `UPDATE ${table} SET claimedBy = ?, leaseUntil = ?
       WHERE id IN (?) AND +state IN (?) AND leaseUntil <= ? AND attemptCount = ?`,
      [
        lease.workerId,
        lease.until,
        rows.map(({ id }) => id),
        [...READY_STATES, State.ON_LADDER],
        lease.now,
        attemptCount,
      ],
    );
  }
  if (taken === wanted.length) return wanted;

  const own = await sql.rows<{ id: string }>(
    `SELECT id FROM ${table} WHERE id IN (?) AND claimedBy = ? AND leaseUntil = ?`,
    [wanted.map(({ id }) => id), lease.workerId, lease.until],
  );
  const ownIds = new Set(own.map(({ id }) => id));
  return wanted.filter(({ id }) => ownIds.has(id));
}

/** For deliveries whose calls will not be made after all. A lease that ends later is a new one, and stays. */
export async function returnLeases(
  sql: Sql,
  ids: readonly string[],
  { workerId, until }: Omit<Lease, 'now'>,
): Promise<void> {
  await sql.run(
    `UPDATE deliveries ${sql.dialect.byPrimaryKey} SET claimedBy = 0, leaseUntil = 0
     WHERE id IN (?) AND claimedBy = ? AND leaseUntil <= ?`,
    [ids, workerId, until],
  );
}

/** Every subscription that has a ready delivery, found by index jumps: a long backlog costs no more. */
export async function subscriptionsWithReadyDeliveries(sql: Sql): Promise<string[]> {
  const rowsPerJump = 100;
  const found = new Set<string>();
  for (const state of READY_STATES) {
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows: { subscriptionId: string }[] = await sql.rows(
        `SELECT subscriptionId FROM deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}
         WHERE state = ? AND subscriptionId > ? ORDER BY subscriptionId LIMIT ?`,
        [state, after, rowsPerJump],
      );
      for (const { subscriptionId } of rows) found.add(subscriptionId);
      after = rows[rowsPerJump - 1]?.subscriptionId;
    }
  }
  return [...found];
}
