import { groupBy } from '../../model/chunks.js';
import type { Sql } from '../database/sql.js';
import type { FailureStreakRow } from '../entities/failure-streak.entity.js';

export interface Ending {
  subscriptionId: string;
  succeeded: boolean;
}

/** Applies deliveries' endings in order. Returns the streak of each subscription that ends on a failure. */
export async function updateFailureStreaks(
  sql: Sql,
  endings: readonly Ending[],
): Promise<FailureStreakRow[]> {
  const broken: string[] = [];
  const extended: [string, number][] = [];
  for (const [subscriptionId, own] of groupBy(endings, (ending) => ending.subscriptionId)) {
    const lastSuccess = own.findLastIndex(({ succeeded }) => succeeded);
    if (lastSuccess !== -1) broken.push(subscriptionId);
    if (lastSuccess < own.length - 1) extended.push([subscriptionId, own.length - 1 - lastSuccess]);
  }

  await resetFailureStreaks(sql, broken);
  if (extended.length === 0) return [];
  await sql.insert('failure_streaks', 'subscriptionId, failures', extended.sort(), {
    key: ['subscriptionId'],
    set: (incoming) => `failures = failures + ${incoming('failures')}`,
  });
  return sql.rows('SELECT * FROM failure_streaks WHERE subscriptionId IN (?)', [extended.map(([id]) => id)]);
}

export async function resetFailureStreaks(sql: Sql, subscriptionIds: readonly string[]): Promise<void> {
  if (subscriptionIds.length === 0) return;
  await sql.write('DELETE FROM failure_streaks WHERE subscriptionId IN (?)', [subscriptionIds]);
}
