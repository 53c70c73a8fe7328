import { groupBy } from '../model/chunks.js';
import type { Sql } from './database/sql.js';

export interface IdempotencyRecord {
  tenant: string;
  idempotencyKey: string;
  eventId: string;
  contentHash: string;
}

/** Call with the tenants locked. */
export async function findIdempotencyRecords(
  sql: Sql,
  keys: readonly Pick<IdempotencyRecord, 'tenant' | 'idempotencyKey'>[],
): Promise<IdempotencyRecord[]> {
  const records: IdempotencyRecord[] = [];
  for (const [tenant, group] of groupBy(keys, (key) => key.tenant)) {
    const statement = 'SELECT * FROM idempotency_keys WHERE tenant = ? AND idempotencyKey IN (?)';
    records.push(
      ...(await sql.rows<IdempotencyRecord>(statement, [tenant, group.map((key) => key.idempotencyKey)])),
    );
  }
  return records;
}

export function insertIdempotencyRecords(sql: Sql, records: readonly IdempotencyRecord[]): Promise<void> {
  return sql.insert(
    'idempotency_keys',
    'tenant, idempotencyKey, eventId, contentHash',
    records.map((record) => [record.tenant, record.idempotencyKey, record.eventId, record.contentHash]),
  );
}
