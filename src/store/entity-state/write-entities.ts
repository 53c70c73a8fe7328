import { groupBy } from '../../model/chunks.js';
import type { SqlValue, Upsert } from '../database/dialect.js';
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
  /** The event that holds this very state, if one was stored earlier in the transaction. */
  eventId?: string;
}

const COLUMNS = 'tenant, type, id, version, sourceVersion, deletedByEventId, updatedAt, size, dataJson';
const REPLACE: Upsert = {
  key: ['tenant', 'type', 'id'],
  set: (incoming) =>
    ['version', 'deletedByEventId', 'updatedAt', 'size', 'dataJson']
      .map((column) => `${column} = ${incoming(column)}`)
      .concat(`sourceVersion = COALESCE(${incoming('sourceVersion')}, sourceVersion)`)
      .join(', '),
};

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
export async function writeEntities(sql: Sql, writes: readonly EntityWrite[]): Promise<void> {
  // Copying within the database saves sending and parsing the data a second time.
  for (const [updatedAt, copies] of groupBy(writes.filter(isCopyOfEvent), (write) => write.updatedAt)) {
    await sql.write(
      `INSERT INTO entities (${COLUMNS})
       SELECT tenant, entityType, entityId, entityVersion, NULL, NULL, ?, COALESCE(OCTET_LENGTH(dataJson), 0), dataJson
       FROM events ${sql.dialect.byPrimaryKey} WHERE id IN (?) ${sql.dialect.onConflict(REPLACE)}`,
      [updatedAt, copies.map(({ eventId }) => eventId!)],
    );
  }
  await sql.insert('entities', COLUMNS, writes.filter((write) => !isCopyOfEvent(write)).map(rowOf), REPLACE);
}

function isCopyOfEvent({ eventId, sourceVersion, deletedByEventId }: EntityWrite): boolean {
  return eventId !== undefined && sourceVersion === null && deletedByEventId === null;
}

function rowOf(write: EntityWrite): SqlValue[] {
  const { tenant, type, id, version, sourceVersion, deletedByEventId, updatedAt, dataJson } = write;
  const size = Buffer.byteLength(dataJson ?? '');
  return [tenant, type, id, version, sourceVersion, deletedByEventId, updatedAt, size, dataJson];
}
