import type { Sql } from './database/sql.js';
import type { LaneRow } from './entities/lane.entity.js';

/** A circuit breaker's state, which passes from worker to worker with the lane. */
export type Circuit = Pick<LaneRow, 'failures' | 'openedAt'>;

/** Creates the rows that are missing, and holds all of them until the transaction ends. */
export function lockLanes(sql: Sql, subscriptionIds: Iterable<string>): Promise<void> {
  const rows = [...new Set(subscriptionIds)].sort().map((id) => [id, 0, 0, 0]);
  return sql.insert('lanes', 'subscriptionId, holder, expiresAt, failures', rows, {
    key: ['subscriptionId'],
    set: () => 'holder = holder',
  });
}

/** Takes a lane that is free, or renews one's own. Null if another worker has it. */
export async function holdLane(
  sql: Sql,
  subscriptionId: string,
  { workerId, now, until }: { workerId: number; now: number; until: number },
): Promise<Circuit | null> {
  const [lane] = await sql.rows<LaneRow>('SELECT * FROM lanes WHERE subscriptionId = ?', [subscriptionId]);
  if (!lane) await lockLanes(sql, [subscriptionId]);
  else if (lane.holder !== workerId && lane.expiresAt > now) return null;
  const taken = await sql.run(
    'UPDATE lanes SET holder = ?, expiresAt = ? WHERE subscriptionId = ? AND (holder = ? OR expiresAt <= ?)',
    [workerId, until, subscriptionId, workerId, now],
  );
  return taken === 1 ? { failures: lane?.failures ?? 0, openedAt: lane?.openedAt ?? null } : null;
}

/** An `expiresAt` of 0 gives the lane up. */
export async function saveLane(sql: Sql, lane: LaneRow): Promise<void> {
  await sql.run(
    'UPDATE lanes SET expiresAt = ?, failures = ?, openedAt = ? WHERE subscriptionId = ? AND holder = ?',
    [lane.expiresAt, lane.failures, lane.openedAt, lane.subscriptionId, lane.holder],
  );
}

export async function resetCircuit(sql: Sql, subscriptionId: string): Promise<void> {
  await sql.run('UPDATE lanes SET failures = 0, openedAt = NULL WHERE subscriptionId = ?', [subscriptionId]);
}

/** Subscription id to the time at which its circuit opened. */
export async function openCircuits(sql: Sql): Promise<Map<string, number>> {
  const rows = await sql.rows<LaneRow>('SELECT subscriptionId, openedAt FROM lanes WHERE openedAt > 0');
  return new Map(rows.map(({ subscriptionId, openedAt }) => [subscriptionId, openedAt!]));
}
