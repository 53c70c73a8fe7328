import type { Attempt } from '../../model/attempt.js';
import { groupBy } from '../../model/chunks.js';
import type { Sql } from '../database/sql.js';
import type { AttemptRow } from '../entities/attempt.entity.js';

export function insertAttempts(
  sql: Sql,
  outcomes: readonly { id: string; attempt: Attempt | null }[],
): Promise<void> {
  return sql.insert(
    'attempts',
    'deliveryId, number, startedAt, durationMs, succeeded, responseStatus, responseBody, error',
    outcomes
      .filter((outcome): outcome is { id: string; attempt: Attempt } => outcome.attempt !== null)
      .map(({ id, attempt }) => [
        id,
        attempt.number,
        attempt.startedAt,
        attempt.durationMs,
        attempt.succeeded ? 1 : 0,
        attempt.responseStatus,
        attempt.responseBody,
        attempt.error,
      ]),
  );
}

/** Attempt numbers, both ends included. */
export interface AttemptRange {
  deliveryId: string;
  from: number;
  to: number;
}

/** Each range's attempts, oldest first, from one query. */
export async function findAttempts(sql: Sql, ranges: readonly AttemptRange[]): Promise<Attempt[][]> {
  const rows = await sql.rows<AttemptRow>(
    `SELECT * FROM attempts WHERE ${ranges.map(() => '(deliveryId = ? AND number BETWEEN ? AND ?)').join(' OR ')}
     ORDER BY deliveryId, number`,
    ranges.flatMap(({ deliveryId, from, to }) => [deliveryId, from, to]),
  );
  const byDelivery = groupBy(rows, (row) => row.deliveryId);
  return ranges.map(({ deliveryId, from, to }) =>
    (byDelivery.get(deliveryId) ?? [])
      .filter(({ number }) => number >= from && number <= to)
      .map((row) => ({ ...row, succeeded: row.succeeded === 1 })),
  );
}
