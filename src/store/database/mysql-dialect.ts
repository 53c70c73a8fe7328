import type { PoolConnection } from 'mysql2';
import { DataSource } from 'typeorm';
import { SECOND } from '../../model/clock.js';
import { StartError } from '../../model/fault.js';
import { SCHEMA } from '../schema.js';
import type { Connection, Dialect } from './dialect.js';
import type { SqlParameter, Upsert } from './sql.js';

const SESSION_SETUP = [
  // No gap locks, so publishers and workers do not block each other's inserts.
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
  // A fixed mode: the driver's escaping is wrong under NO_BACKSLASH_ESCAPES, and a lax mode truncates.
  // `wait_timeout` frees the locks of a client that vanished without closing its connection.
  "SET SESSION sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, innodb_lock_wait_timeout = 4, wait_timeout = 30",
];
const DEADLOCK = 1213;
// Too many connections, shutdown, full disk or table, lock wait, read-only, interrupted, killed, idle.
const PASSING_ERRORS = new Set([1040, 1053, 1021, 1114, 1205, 1290, 1836, 1317, 1927, 4031]);
const MIGRATION_LOCK = "CONCAT('hookwell.', LEFT(DATABASE(), 50))";
const MIGRATION_LOCK_WAIT_SECONDS = 600;

export class MysqlDialect implements Dialect {
  readonly dataSource: DataSource;
  readonly forUpdate = 'FOR UPDATE';
  readonly beginSnapshot = ['SET TRANSACTION ISOLATION LEVEL REPEATABLE READ', 'BEGIN'];
  readonly statementDeadlineMs = 5 * SECOND;
  readonly byPrimaryKey = 'FORCE INDEX (PRIMARY)';
  private readonly prepared = new WeakSet<PoolConnection>();

  constructor(url: string) {
    this.dataSource = new DataSource({
      ...SCHEMA,
      ...connectionOptions(new URL(url)),
      type: 'mysql',
      charset: 'utf8mb4',
      // Times and positions stay far below 2^53.
      bigNumberStrings: false,
      connectTimeout: this.statementDeadlineMs,
      poolSize: 16,
      trace: false,
      // Closes idle connections before the server's `wait_timeout` does.
      extra: { maxIdle: 15, idleTimeout: 15 * SECOND },
    });
  }

  async connect(): Promise<Connection> {
    const runner = this.dataSource.createQueryRunner();
    const socket = (await runner.connect()) as PoolConnection;
    const isPrepared = this.prepared.has(socket);
    this.prepared.add(socket);
    return {
      runner,
      setup: isPrepared ? [] : SESSION_SETUP,
      release: () => runner.release(),
      destroy: () => {
        socket.destroy();
        return runner.release();
      },
    };
  }

  bind(statement: string, parameters: readonly SqlParameter[]): [string, unknown[]] {
    return [statement, [...parameters]];
  }

  onConflict({ set }: Upsert): string {
    return `ON DUPLICATE KEY UPDATE ${set((column) => `VALUES(${column})`)}`;
  }

  useIndex(name: string): string {
    return `FORCE INDEX (${name})`;
  }

  startsWith(column: string, prefix: string): [string, string] {
    return [`${column} LIKE ?`, `${prefix.replace(/[\\%_]/g, '\\$&')}%`];
  }

  classify(error: unknown): 'conflict' | 'unavailable' | 'other' {
    const { errno, fatal, message } = Object(error) as { errno?: number; fatal?: boolean; message?: string };
    if (errno === DEADLOCK) return 'conflict';
    const isClosed = fatal === true || /closed state/.test(message ?? '');
    return isClosed || (errno !== undefined && (errno < 0 || PASSING_ERRORS.has(errno)))
      ? 'unavailable'
      : 'other';
  }

  async withMigrationLock(migrate: () => Promise<void>): Promise<void> {
    const { runner, destroy } = await this.connect();
    try {
      const statement = `SELECT GET_LOCK(${MIGRATION_LOCK}, ${MIGRATION_LOCK_WAIT_SECONDS}) AS held`;
      const [{ held }] = (await runner.query(statement)) as [{ held: number | null }];
      if (held !== 1)
        throw new StartError('Another process has been migrating this database for ten minutes.');
      await migrate();
    } finally {
      // The lock ends with its connection.
      await destroy();
    }
  }
}

function connectionOptions(url: URL): object {
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 3306),
    username: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    ssl:
      url.searchParams.get('ssl') === 'true' ? { rejectUnauthorized: true, verifyIdentity: true } : undefined,
  };
}
