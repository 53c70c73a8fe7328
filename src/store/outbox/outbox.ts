import type { ResultSetHeader } from 'mysql2/promise';
import { OutboxConnection } from './outbox-connection.js';
import { createTableStatement } from './outbox-table.js';

/** Below 1,000, from where MariaDB turns a list of ids into a subquery that may scan the table. */
const PAGE_SIZE = 500;

/** A row is named by both: by the time that it is removed, its id may belong to a new row. */
export interface RowName {
  id: string;
  uuid: string;
}

export interface WaitingRow extends RowName {
  bytes: number;
}

export interface OutboxRow extends RowName {
  event: string;
}

export interface RejectedRow {
  id: string;
  rejectedAt: Date;
  reason: string | null;
}

// A scan would wait for the rows of the producer's open transactions.
const BY_ID = 'FORCE INDEX (PRIMARY)';
const NAMED = 'id IN (?) AND uuid IN (?)';

/** The producer's table. There is no cursor, so a row that commits late is found like any other. */
export class Outbox {
  private readonly connection: OutboxConnection;
  private readonly table: string;

  constructor(
    url: URL,
    readonly tableName: string,
  ) {
    this.connection = new OutboxConnection(url);
    this.table = `\`${tableName}\``;
  }

  async create(): Promise<void> {
    await this.connection.query(createTableStatement(this.tableName));
  }

  /** The oldest rows, without their events, which may be large. */
  async waiting(): Promise<WaitingRow[]> {
    const rows = await this.connection.query<WaitingRow[]>(
      `SELECT id, uuid, LENGTH(event) AS bytes FROM ${this.table}
       WHERE rejected_at IS NULL ORDER BY id LIMIT ${PAGE_SIZE}`,
    );
    return rows.map((row) => ({ ...row, bytes: Number(row.bytes) }));
  }

  /** Leaves out those that another relay has dealt with meanwhile. */
  read(rows: readonly RowName[]): Promise<OutboxRow[]> {
    return this.connection.query(
      `SELECT id, uuid, event FROM ${this.table} ${BY_ID} WHERE ${NAMED} AND rejected_at IS NULL ORDER BY id`,
      namesOf(rows),
    );
  }

  async remove(rows: readonly RowName[]): Promise<void> {
    await this.connection.query(
      `DELETE ${this.table} FROM ${this.table} ${BY_ID} WHERE ${NAMED}`,
      namesOf(rows),
    );
  }

  async setAside(row: RowName, reason: string): Promise<void> {
    await this.connection.query(
      `UPDATE ${this.table} ${BY_ID} SET rejected_at = UTC_TIMESTAMP(3), rejected_reason = ? WHERE ${NAMED}`,
      [reason, ...namesOf([row])],
    );
  }

  async *rejected(): AsyncGenerator<RejectedRow[], undefined> {
    for (let after = 0n; ;) {
      const page = await this.connection.query<RejectedRow[]>(
        `SELECT id, rejected_at AS rejectedAt, rejected_reason AS reason FROM ${this.table}
         WHERE rejected_at IS NOT NULL AND id > ? ORDER BY id LIMIT ${PAGE_SIZE}`,
        [after],
      );
      if (page.length === 0) return;
      yield page;
      after = BigInt(page.at(-1)!.id);
    }
  }

  /** Resolves to how many rows wait again. */
  async requeue(ids: readonly bigint[] | 'all'): Promise<number> {
    const { affectedRows } = await this.connection.query<ResultSetHeader>(
      `UPDATE ${this.table} SET rejected_at = NULL, rejected_reason = NULL
       WHERE rejected_at IS NOT NULL ${ids === 'all' ? '' : 'AND id IN (?)'}`,
      ids === 'all' ? [] : [ids],
    );
    return affectedRows;
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}

/** Ids go as numbers: MySQL may compare a string with a BIGINT as a double. */
function namesOf(rows: readonly RowName[]): [bigint[], string[]] {
  return [rows.map(({ id }) => BigInt(id)), rows.map(({ uuid }) => uuid)];
}
