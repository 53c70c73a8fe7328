import { chunks } from '../../model/chunks.js';
import type { Sql } from '../database/sql.js';

const STORES_PER_QUERY = 100;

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

/** The integrations that hold a failure from that time or earlier. One index lookup each, however many they hold. */
export async function storesWithFailuresBy(
  sql: Sql,
  integrationIds: readonly string[],
  failedBy: number,
): Promise<Set<string>> {
  const select = `SELECT integrationId FROM deliveries ${sql.dialect.useIndex('deliveries_by_failure')}
    WHERE integrationId = ? AND failedAt <= ? LIMIT 1`;
  const found = new Set<string>();
  for (const ids of chunks(integrationIds, { count: STORES_PER_QUERY })) {
    const rows = await sql.rows<{ integrationId: string }>(
      ids.map((_, index) => `SELECT * FROM (${select}) t${index}`).join(' UNION ALL '),
      ids.flatMap((id) => [id, failedBy]),
    );
    for (const { integrationId } of rows) found.add(integrationId);
  }
  return found;
}
