import { DataSource } from 'typeorm';
import { SCHEMA } from '../schema.js';
import type { Connection, Dialect, SqlParameter, Upsert } from './dialect.js';

interface SqliteHandle {
  pragma(statement: string): unknown;
  exec(statement: string): unknown;
  inTransaction: boolean;
}

export class SqliteDialect implements Dialect {
  readonly dataSource: DataSource;
  readonly forUpdate = '';
  readonly beginSnapshot = ['BEGIN'];
  readonly statementDeadlineMs = null;
  readonly byPrimaryKey = '';
  readonly canPipeline = false;
  private lastTurn: Promise<void> = Promise.resolve();

  constructor(file: string) {
    // TypeORM loads the native module here and nowhere else, so a MySQL installation never needs it.
    this.dataSource = new DataSource({
      ...SCHEMA,
      type: 'better-sqlite3',
      database: file,
      timeout: 0,
      statementCacheSize: 50,
      prepareDatabase: (handle: SqliteHandle) => {
        // The lock keeps a second process out, and the system drops it however this one ends.
        handle.pragma('locking_mode = EXCLUSIVE');
        handle.pragma('journal_mode = WAL');
        handle.pragma('synchronous = FULL');
        handle.exec('BEGIN EXCLUSIVE; COMMIT');
      },
    });
    // SQLite reads both by their affinity; only TypeORM's list lacks them.
    this.dataSource.driver.supportedDataTypes.push('char', 'mediumtext');
    this.dataSource.driver.withLengthColumnTypes.push('char');
  }

  /** There is one connection, so units of work take turns. */
  async connect(): Promise<Connection> {
    const previousTurn = this.lastTurn;
    let endTurn!: () => void;
    this.lastTurn = new Promise((resolve) => (endTurn = resolve));
    await previousTurn;
    // The driver is synchronous: without this, a loop of statements would starve all I/O.
    await new Promise(setImmediate);

    const runner = this.dataSource.createQueryRunner();
    const release = async (): Promise<void> => {
      try {
        const handle = (await runner.connect()) as SqliteHandle;
        if (handle.inTransaction) handle.exec('ROLLBACK');
      } finally {
        endTurn();
      }
    };
    return { runner, takeSetup: () => [], release, destroy: release };
  }

  async close(): Promise<void> {
    if (this.dataSource.isInitialized) await this.dataSource.destroy();
  }

  bind(statement: string, parameters: readonly SqlParameter[]): [string, unknown[]] {
    const values: unknown[] = [];
    const placeholders = (parameter: unknown, depth: number): string => {
      if (!Array.isArray(parameter)) {
        values.push(parameter);
        return '?';
      }
      const list = parameter.map((item) => placeholders(item, depth + 1)).join();
      return depth === 0 ? list : `(${list})`;
    };
    let next = 0;
    return [statement.replace(/\?/g, () => placeholders(parameters[next++], 0)), values];
  }

  onConflict({ key, set }: Upsert): string {
    return `ON CONFLICT (${key.join()}) DO UPDATE SET ${set((column) => `excluded.${column}`)}`;
  }

  useIndex(name: string): string {
    return `INDEXED BY ${name}`;
  }

  startsWith(column: string, prefix: string): [string, string] {
    return [`instr(${column}, ?) = 1`, prefix];
  }

  classify(error: unknown): 'unavailable' | 'other' {
    const { code } = Object(error) as { code?: string };
    return /^SQLITE_(FULL|IOERR|BUSY|READONLY)/.test(code ?? '') ? 'unavailable' : 'other';
  }

  withMigrationLock(migrate: () => Promise<void>): Promise<void> {
    return migrate();
  }
}
