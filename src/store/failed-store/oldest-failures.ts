import type { Sql } from '../database/sql.js';

export function oldestFailures(
  sql: Sql,
  integrationId: string,
  { failedBy, limit }: { failedBy: number; limit: number },
): Promise<{ id: string; failedAt: number }[]> {
  return sql.rows(
    `SELECT id, failedAt FROM deliveries ${sql.dialect.useIndex('deliveries_by_failure')}
     WHERE integrationId = ? AND failedAt <= ? ORDER BY failedAt, id LIMIT ?`,
    [integrationId, failedBy, limit],
  );
}
