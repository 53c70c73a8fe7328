import { groupBy } from '../../model/chunks.js';
import { type Delivery, type Halt, isOnItsWay, State } from '../../model/delivery.js';
import type { Sql } from '../database/sql.js';
import { FailedCountChange } from '../failed-store/failed-counts.js';
import { DELIVERY_COLUMNS } from './columns.js';
import { joinEntityQueues, leaveEntityQueues } from './entity-queues.js';

export type Move =
  | Halt
  | { state: typeof State.REDELIVERED | typeof State.RETRY_DUE }
  | { state: typeof State.DISCARDED; reason: string };

/**
 * Moves deliveries that no worker holds. `choose` sees each row as it is under the lock, so two callers
 * never make the same move. Returns the moved rows as they were. Call within a transaction.
 */
export async function moveDeliveries(
  sql: Sql,
  ids: readonly string[],
  now: number,
  choose: (delivery: Delivery) => Move | null,
): Promise<Delivery[]> {
  if (ids.length === 0) return [];
  const table = `deliveries ${sql.dialect.byPrimaryKey}`;
  const rows = await sql.lockRows<Delivery>(
    `SELECT ${DELIVERY_COLUMNS} FROM ${table} WHERE id IN (?) AND leaseUntil <= ?`,
    [ids, now],
  );
  const moves = rows.flatMap((delivery) => {
    const move = choose(delivery);
    return move && move.state !== delivery.state
      ? [{ delivery, state: move.state, reason: reasonOf(move) }]
      : [];
  });

  for (const alike of groupBy(moves, ({ state, reason }) => `${state} ${reason}`).values()) {
    const [{ state, reason }] = alike;
    // A retry that is brought forward keeps its place on the ladder, to go back to if it fails.
    const ladder = state === State.RETRY_DUE ? '' : ', retryAt = NULL, ladderStep = 0';
    await sql.write(
      `UPDATE ${table}
       SET state = ?, reason = ?, failedAt = ?, changedAt = ?, claimedBy = 0, leaseUntil = 0 ${ladder}
       WHERE id IN (?)`,
      [state, reason, state === State.FAILED ? now : null, now, alike.map(({ delivery }) => delivery.id)],
    );
  }

  await joinEntityQueues(
    sql,
    moves.filter(({ state }) => isOnItsWay(state)).map(({ delivery }) => delivery),
  );
  await leaveEntityQueues(
    sql,
    moves.filter(({ state }) => !isOnItsWay(state)).map(({ delivery }) => delivery),
  );

  const failedCounts = new FailedCountChange();
  for (const { delivery, state } of moves) {
    if (delivery.state === State.FAILED) failedCounts.add(delivery.integrationId, -1);
    if (state === State.FAILED) failedCounts.add(delivery.integrationId, 1);
  }
  await failedCounts.save(sql);
  return moves.map(({ delivery }) => delivery);
}

function reasonOf(move: Move): string | null {
  return 'reason' in move ? move.reason : null;
}
