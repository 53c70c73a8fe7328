import type { Sql } from '../database/sql.js';

export interface EntityHead {
  id: string;
  version: number;
  deleted: number;
}

/** The tenant's next entity type, by a seek in the primary key; null after the last. */
export async function nextEntityType(sql: Sql, tenant: string, afterType: string): Promise<string | null> {
  const [row] = await sql.rows<{ type: string }>(
    `SELECT type FROM entities ${sql.dialect.byPrimaryKey} WHERE tenant = ? AND type > ? ORDER BY type LIMIT 1`,
    [tenant, afterType],
  );
  return row?.type ?? null;
}

/**
 * Entities and tombstones of one type without their data, in the order of their ids. A write does not move a
 * row in that order, so a scan in many statements meets every row once.
 */
export function readEntityHeads(
  sql: Sql,
  { tenant, type, afterId, limit }: { tenant: string; type: string; afterId: string; limit: number },
): Promise<EntityHead[]> {
  return sql.rows(
    `SELECT id, version, deletedByEventId IS NOT NULL AS deleted FROM entities ${sql.dialect.byPrimaryKey}
     WHERE tenant = ? AND type = ? AND id > ? ORDER BY id LIMIT ?`,
    [tenant, type, afterId, limit],
  );
}
