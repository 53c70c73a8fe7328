import type { Sql } from '../database/sql.js';
import type { RewritesRow } from '../entities/rewrites.entity.js';

/** The latest changes that integrations made to one entity. */
export interface Rewrites {
  recent: [publishedAt: number, integrationId: string, occurredAt: number][];
  isLooping: boolean;
}

/** Call with the tenants locked. */
export async function findRewrites(sql: Sql, entityKeys: readonly string[]): Promise<Map<string, Rewrites>> {
  if (entityKeys.length === 0) return new Map();
  const rows = await sql.rows<RewritesRow>('SELECT * FROM entity_rewrites WHERE entityKey IN (?)', [
    entityKeys,
  ]);
  return new Map(rows.map((row) => [row.entityKey, JSON.parse(row.rewritesJson) as Rewrites]));
}

export function saveRewrites(sql: Sql, rewrites: ReadonlyMap<string, Rewrites>, now: number): Promise<void> {
  return sql.insert(
    'entity_rewrites',
    'entityKey, rewritesJson, changedAt',
    [...rewrites].map(([entityKey, each]) => [entityKey, JSON.stringify(each), now]),
    {
      key: ['entityKey'],
      set: (incoming) => `rewritesJson = ${incoming('rewritesJson')}, changedAt = ${incoming('changedAt')}`,
    },
  );
}
