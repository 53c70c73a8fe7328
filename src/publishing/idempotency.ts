import { quote, type UserError, userError } from '../model/user-error.js';
import type { Sql } from '../store/database/sql.js';
import {
  findIdempotencyRecords,
  type IdempotencyRecord,
  insertIdempotencyRecords,
} from '../store/idempotency-keys.js';
import type { CheckedEvent } from './inputs.js';

/** The idempotency keys of one transaction. The tenants' locks keep other publishers out. */
export class IdempotencyKeys {
  private readonly added: IdempotencyRecord[] = [];

  private constructor(private readonly known: Map<string, IdempotencyRecord>) {}

  static async load(sql: Sql, events: readonly CheckedEvent[]): Promise<IdempotencyKeys> {
    const keys = events.flatMap(({ tenant, idempotency }) =>
      idempotency ? [{ tenant, idempotencyKey: idempotency.key }] : [],
    );
    const records = await findIdempotencyRecords(sql, keys);
    return new IdempotencyKeys(
      new Map(records.map((record) => [`${record.tenant} ${record.idempotencyKey}`, record])),
    );
  }

  /** With what is known, and within the request itself. */
  conflictsOf(request: readonly CheckedEvent[]): UserError[] {
    const hashes = new Map<string, string>();
    return request.flatMap(({ tenant, idempotency }, index) => {
      if (!idempotency) return [];
      const key = `${tenant} ${idempotency.key}`;
      const firstHash = this.known.get(key)?.contentHash ?? hashes.get(key) ?? idempotency.contentHash;
      hashes.set(key, firstHash);
      if (firstHash === idempotency.contentHash) return [];
      const message = `${quote(idempotency.key)} was used for an event with other content. Repeat that event exactly, or use a new key.`;
      return [userError('IDEMPOTENCY_CONFLICT', ['events', index, 'idempotencyKey'], message)];
    });
  }

  firstEventId({ tenant, idempotency }: CheckedEvent): string | undefined {
    return idempotency ? this.known.get(`${tenant} ${idempotency.key}`)?.eventId : undefined;
  }

  remember({ tenant, idempotency }: CheckedEvent, eventId: string): void {
    if (!idempotency) return;
    const record = { tenant, idempotencyKey: idempotency.key, eventId, contentHash: idempotency.contentHash };
    this.known.set(`${tenant} ${idempotency.key}`, record);
    this.added.push(record);
  }

  save(sql: Sql): Promise<void> {
    return insertIdempotencyRecords(sql, this.added);
  }
}
