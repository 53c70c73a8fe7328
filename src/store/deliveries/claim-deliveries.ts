import { chunks, groupBy } from '../../model/chunks.js';
import { type Delivery, READY_STATES } from '../../model/delivery.js';
import type { Sql } from '../database/sql.js';

export type ClaimedDelivery = Pick<
  Delivery,
  'id' | 'eventId' | 'subscriptionId' | 'attemptCount' | 'ladderStep'
> & {
  size: number;
};

export interface Demand {
  subscriptionId: string;
  count: number;
  bytes: number;
}

export interface Claim {
  deliveries: ClaimedDelivery[];
  /** The subscriptions that had nothing more to give. */
  drained: Set<string>;
}

export interface Lease {
  workerId: number;
  now: number;
  until: number;
}

/**
 * Leases ready deliveries. It reads without locks and then updates on the condition that nothing has
 * changed, which needs no transaction; a worker that loses the race gets fewer rows and asks again.
 * A dead worker's leases run out, and nobody has to release them.
 */
export async function claimDeliveries(sql: Sql, demands: readonly Demand[], lease: Lease): Promise<Claim> {
  const available = groupBy(await findAvailable(sql, demands, lease.now), (row) => row.subscriptionId);
  const drained = new Set<string>();
  const wanted = demands.flatMap(({ subscriptionId, count, bytes }) => {
    const rows = available.get(subscriptionId) ?? [];
    const fitting = chunks(rows, { count, bytes, bytesOf: (row) => row.size }).next().value ?? [];
    if (fitting.length === rows.length && rows.length < count) drained.add(subscriptionId);
    return fitting;
  });
  return { deliveries: wanted.length === 0 ? [] : await takeLeases(sql, wanted, lease), drained };
}

function findAvailable(sql: Sql, demands: readonly Demand[], now: number): Promise<ClaimedDelivery[]> {
  const select = `SELECT id, eventId, subscriptionId, attemptCount, ladderStep, size
    FROM deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}
    WHERE state IN (${READY_STATES.join()}) AND subscriptionId = ? AND leaseUntil <= ?
    ORDER BY state, subscriptionId, id LIMIT ?`;
  return sql.rows(
    demands.length === 1
      ? select
      : demands.map((_, index) => `SELECT * FROM (${select}) t${index}`).join(' UNION ALL '),
    demands.flatMap(({ subscriptionId, count }) => [subscriptionId, now, count]),
  );
}

async function takeLeases(sql: Sql, wanted: ClaimedDelivery[], lease: Lease): Promise<ClaimedDelivery[]> {
  const table = `deliveries ${sql.dialect.byPrimaryKey}`;
  let taken = 0;
  // The attempt count shows whether another worker has had a whole turn since the read.
  for (const [attemptCount, rows] of groupBy(wanted, (row) => row.attemptCount)) {
    taken += await sql.run(
      `UPDATE ${table} SET claimedBy = ?, leaseUntil = ?
       WHERE id IN (?) AND +state IN (?) AND leaseUntil <= ? AND attemptCount = ?`,
      [lease.workerId, lease.until, rows.map(({ id }) => id), READY_STATES, lease.now, attemptCount],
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
