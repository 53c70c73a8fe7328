import type { Sql } from './database/sql.js';
import type { StatisticsRow } from './entities/statistics.entity.js';

export type Tally = Omit<StatisticsRow, 'scope' | 'minute'>;

/** The scope of the whole installation. The others are an integration's or a subscription's id. */
export const EVERYTHING = '';

const SUMS = ['succeeded', 'failedAttempts', 'failed', 'totalDurationMs'] as const;

export function emptyTally(): Tally {
  return { succeeded: 0, failedAttempts: 0, failed: 0, totalDurationMs: 0, maxDurationMs: 0 };
}

export function addTally(sum: Tally, addend: Tally): Tally {
  for (const column of SUMS) sum[column] += addend[column];
  sum.maxDurationMs = Math.max(sum.maxDurationMs, addend.maxDurationMs);
  return sum;
}

export function addStatistics(sql: Sql, rows: readonly StatisticsRow[]): Promise<void> {
  return sql.insert(
    'statistics',
    `scope, minute, ${SUMS.join()}, maxDurationMs`,
    rows
      .map((row) => [row.scope, row.minute, ...SUMS.map((column) => row[column]), row.maxDurationMs])
      .sort(),
    {
      key: ['scope', 'minute'],
      set: (incoming) => `${SUMS.map((column) => `${column} = ${column} + ${incoming(column)}`).join()},
        maxDurationMs = CASE WHEN ${incoming('maxDurationMs')} > maxDurationMs
          THEN ${incoming('maxDurationMs')} ELSE maxDurationMs END`,
    },
  );
}

export function readStatistics(
  sql: Sql,
  scope: string,
  since: number,
  until: number,
): Promise<StatisticsRow[]> {
  return sql.rows('SELECT * FROM statistics WHERE scope = ? AND minute >= ? AND minute < ?', [
    scope,
    since,
    until,
  ]);
}
