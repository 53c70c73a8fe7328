import { State, type WaitingRetry } from '../../model/delivery.js';
import type { Sql } from '../database/sql.js';

/** Makes retries claimable. One that is not due, or has left the ladder, stays as it is: a repeat is harmless. */
export async function markRetriesDue(sql: Sql, deliveryIds: readonly string[], now: number): Promise<void> {
  await sql.run(
    `UPDATE deliveries ${sql.dialect.byPrimaryKey}
     SET state = CASE WHEN state = ? THEN ? ELSE ? END, retryAt = NULL, changedAt = ?
     WHERE id IN (?) AND +retryAt <= ?`,
    [State.DELAYED, State.FRESH, State.RETRY_DUE, now, deliveryIds, now],
  );
}

/** The earliest retries that are due by the given time. */
export function findRetries(sql: Sql, dueBy: number, limit: number): Promise<WaitingRetry[]> {
  return sql.rows(
    `SELECT id AS deliveryId, subscriptionId, attemptCount + 1 AS attempt, retryAt AS dueAt
     FROM deliveries ${sql.dialect.useIndex('deliveries_by_retry')} WHERE retryAt <= ? ORDER BY retryAt LIMIT ?`,
    [dueBy, limit],
  );
}
