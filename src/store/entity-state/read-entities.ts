import { chunks } from '../../model/chunks.js';
import type { Entity } from '../../model/entity.js';
import { Conditions } from '../database/conditions.js';
import type { Sql } from '../database/sql.js';

type EntityResult = Omit<Entity, 'deleted'> & { deleted: number };

const COLUMNS = 'tenant, type, id, version, deletedByEventId IS NOT NULL AS deleted, dataJson, updatedAt';

export interface ChangeQuery {
  tenant: string;
  /** A type must match a pattern from every list. */
  typePatterns: readonly (readonly string[])[];
  afterVersion: number;
  /** Older tombstones are left out. */
  tombstonesAfterVersion: number;
  maxCount: number;
  maxBytes: number;
}

/** Entities in the order of their versions. Call within a snapshot: sizes are read before the data. */
export async function readChanges(
  sql: Sql,
  query: ChangeQuery,
): Promise<{ entities: Entity[]; hasMore: boolean }> {
  const where = new Conditions()
    .and('tenant = ? AND version > ?', query.tenant, query.afterVersion)
    .and('deletedByEventId IS NULL OR version > ?', query.tombstonesAfterVersion);
  for (const patterns of query.typePatterns) restrictTypes(sql, where, patterns);
  const from = `FROM entities ${sql.dialect.useIndex('entities_by_version')} WHERE ${where.text} ORDER BY version LIMIT ?`;

  const sizes = await sql.rows<{ size: number }>(`SELECT size ${from}`, [
    ...where.parameters,
    query.maxCount + 1,
  ]);
  const limits = {
    count: query.maxCount,
    bytes: query.maxBytes,
    bytesOf: ({ size }: { size: number }) => size,
  };
  const count = chunks(sizes, limits).next().value?.length ?? 0;
  const rows =
    count === 0
      ? []
      : await sql.rows<EntityResult>(`SELECT ${COLUMNS} ${from}`, [...where.parameters, count]);
  return { entities: rows.map(entityOf), hasMore: sizes.length > count };
}

export interface EntityQuery {
  tenant: string;
  type: string;
  ids: readonly string[];
}

export async function sizesOfEntities(sql: Sql, query: EntityQuery): Promise<Map<string, number>> {
  const rows = await selectByIds<{ id: string; size: number }>(sql, 'id, size', query);
  return new Map(rows.map(({ id, size }) => [id, size]));
}

export async function findEntities(sql: Sql, query: EntityQuery): Promise<Map<string, Entity>> {
  const rows = await selectByIds<EntityResult>(sql, COLUMNS, query);
  return new Map(rows.map((row) => [row.id, entityOf(row)]));
}

function selectByIds<Row>(sql: Sql, columns: string, { tenant, type, ids }: EntityQuery): Promise<Row[]> {
  return sql.rows(
    `SELECT ${columns} FROM entities ${sql.dialect.byPrimaryKey} WHERE tenant = ? AND type = ? AND id IN (?)`,
    [tenant, type, ids],
  );
}

function restrictTypes(sql: Sql, where: Conditions, patterns: readonly string[]): void {
  if (patterns.includes('*')) return;
  const terms = patterns.map((pattern) =>
    pattern.endsWith('*')
      ? sql.dialect.startsWith('type', pattern.slice(0, -1))
      : (['type = ?', pattern] as const),
  );
  where.and(terms.map(([term]) => term).join(' OR ') || '1 = 0', ...terms.map(([, parameter]) => parameter));
}

function entityOf(row: EntityResult): Entity {
  return { ...row, deleted: row.deleted === 1 };
}
