import { groupBy } from '../../model/chunks.js';
import type { Sql } from '../database/sql.js';

export interface EntityKey {
  tenant: string;
  type: string;
  id: string;
}

export interface SourceVersion extends EntityKey {
  sourceVersion: string | null;
  deletedByEventId: string | null;
}

export interface EntityWrite extends SourceVersion {
  version: number;
  updatedAt: number;
  dataJson: string | null;
}

/** Call with the tenants locked. */
export async function findSourceVersions(sql: Sql, keys: readonly EntityKey[]): Promise<SourceVersion[]> {
  const found: SourceVersion[] = [];
  for (const group of groupBy(keys, ({ tenant, type }) => `${tenant} ${type}`).values()) {
    const rows = await sql.rows<SourceVersion>(
      `SELECT tenant, type, id, sourceVersion, deletedByEventId FROM entities ${sql.dialect.byPrimaryKey}
       WHERE tenant = ? AND type = ? AND id IN (?)`,
      [group[0].tenant, group[0].type, group.map(({ id }) => id)],
    );
    found.push(...rows);
  }
  return found;
}

/** Replaces each entity's state. A write without a source version keeps the stored one. */
export function writeEntities(sql: Sql, writes: readonly EntityWrite[]): Promise<void> {
  return sql.insert(
    'entities',
    'tenant, type, id, version, sourceVersion, deletedByEventId, updatedAt, size, dataJson',
    writes.map((write) => [
      write.tenant,
      write.type,
      write.id,
      write.version,
      write.sourceVersion,
      write.deletedByEventId,
      write.updatedAt,
      Buffer.byteLength(write.dataJson ?? ''),
      write.dataJson,
    ]),
    {
      key: ['tenant', 'type', 'id'],
      set: (incoming) =>
        ['version', 'deletedByEventId', 'updatedAt', 'size', 'dataJson']
          .map((column) => `${column} = ${incoming(column)}`)
          .concat(`sourceVersion = COALESCE(${incoming('sourceVersion')}, sourceVersion)`)
          .join(', '),
    },
  );
}
