import { idFloor } from '../../model/ids.js';
import type { Purge } from './purge.js';

/** For tables that nothing refers to. Rows that share the step's last value go with it. */
function purgeBy(table: string, column: string, boundOf: (time: number) => string | number): Purge {
  return async (sql, { olderThan, limit }) => {
    const rows = await sql.rows<{ age: string | number }>(
      `SELECT ${column} AS age FROM ${table} WHERE ${column} < ? ORDER BY ${column} LIMIT ?`,
      [boundOf(olderThan), limit],
    );
    const last = rows.at(-1);
    if (last) await sql.run(`DELETE FROM ${table} WHERE ${column} <= ?`, [last.age]);
    return rows.length === limit ? '' : null;
  };
}

export const purgeIdempotencyKeys = purgeBy('idempotency_keys', 'eventId', idFloor);
export const purgeAuditEntries = purgeBy('audit_entries', 'id', idFloor);
export const purgeStatistics = purgeBy('statistics', 'minute', Number);
export const purgeRewrites = purgeBy('entity_rewrites', 'changedAt', Number);
