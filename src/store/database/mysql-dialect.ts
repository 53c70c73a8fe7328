import type { Socket } from 'node:net';
import type { PoolConnection } from 'mysql2';
import { DataSource } from 'typeorm';
import { SECOND } from '../../model/clock.js';
import { StartError } from '../../model/fault.js';
import { mysqlLoginOf } from '../../model/mysql-url.js';
import { withDeadline } from '../../model/repeater.js';
import { SCHEMA } from '../schema.js';
import type { Connection, Dialect, SqlParameter, Upsert } from './dialect.js';
import { expectGoodbye } from './mysql-goodbye.js';
import { MysqlSockets } from './mysql-sockets.js';
import { mysqlLiteral } from './mysql-literal.js';

const SESSION_SETUP = [
  'SET NAMES utf8mb4',
  // No gap locks, so publishers and workers do not block each other's inserts.
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
  // A fixed mode: escaping would be wrong under NO_BACKSLASH_ESCAPES, and a lax mode truncates.
  // `wait_timeout` frees the locks of a client that vanished without closing its connection.
  "SET SESSION sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, innodb_lock_wait_timeout = 4, wait_timeout = 30" +
    // MariaDB can do so sooner. The client itself gives up on a transaction after half this time.
    ' /*M!100300 , idle_transaction_timeout = 10 */',
];
const DEADLOCK = 1213;
const PASSING_ERRORS = new Set(
  Object.values({
    outOfSpaceOrMemory: [1021, 1037, 1041, 1114],
    tooManyConnections: [1040],
    startingOrStopping: [1047, 1053],
    network: [1158, 1159, 1160, 1161],
    commitFailed: [1180],
    lockWait: [1205],
    readOnly: [1290, 1792, 1836],
    interruptedOrIdle: [1317, 1927, 4031],
  }).flat(),
);
const CLOSE_DEADLINE = 2 * SECOND;
const MIGRATION_LOCK = "CONCAT('hookwell.', LEFT(DATABASE(), 50))";
const MIGRATION_LOCK_WAIT_SECONDS = 600;

export class MysqlDialect implements Dialect {
  readonly dataSource: DataSource;
  readonly forUpdate = 'FOR UPDATE';
  readonly beginSnapshot = ['SET TRANSACTION ISOLATION LEVEL REPEATABLE READ', 'BEGIN'];
  readonly statementDeadlineMs = 5 * SECOND;
  readonly byPrimaryKey = 'FORCE INDEX (PRIMARY)';
  readonly canPipeline = true;
  private readonly prepared = new WeakSet<PoolConnection>();
  private readonly sockets: MysqlSockets;

  constructor(url: string) {
    const { user: username, allowPublicKeyRetrieval, ...options } = mysqlLoginOf(new URL(url));
    this.sockets = new MysqlSockets({ host: options.host, port: options.port });
    this.dataSource = new DataSource({
      ...SCHEMA,
      ...options,
      username,
      type: 'mysql',
      charset: 'utf8mb4',
      // Times and positions stay far below 2^53.
      bigNumberStrings: false,
      connectTimeout: this.statementDeadlineMs,
      poolSize: 16,
      multipleStatements: true,
      trace: false,
      extra: {
        allowPublicKeyRetrieval,
        // Closes idle connections before the server's `wait_timeout` does.
        maxIdle: 15,
        idleTimeout: 15 * SECOND,
        stream: () => this.sockets.connect(),
      },
    });
  }

  async connect(): Promise<Connection> {
    const runner = this.dataSource.createQueryRunner();
    const pooled = (await runner.connect()) as PoolConnection & { stream: Socket };
    return {
      runner,
      takeSetup: () => {
        if (this.prepared.has(pooled)) return [];
        this.prepared.add(pooled);
        expectGoodbye(pooled);
        return SESSION_SETUP;
      },
      release: () => runner.release(),
      destroy: () => {
        pooled.destroy();
        pooled.stream.destroy();
        return runner.release();
      },
    };
  }

  async close(): Promise<void> {
    if (this.dataSource.isInitialized) {
      // A goodbye that fails loses nothing.
      await withDeadline(this.dataSource.destroy(), CLOSE_DEADLINE, () => new Error()).catch(() => undefined);
    }
    this.sockets.destroyAll();
  }

  bind(statement: string, parameters: readonly SqlParameter[]): [string, unknown[]] {
    let next = 0;
    return [statement.replace(/\?/g, () => mysqlLiteral(parameters[next++] ?? null)), []];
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
    let keepAlive: NodeJS.Timeout | undefined;
    try {
      // A holder that vanishes would otherwise keep every other process from starting, for hours.
      await runner.query('SET SESSION wait_timeout = 30');
      const statement = `SELECT GET_LOCK(${MIGRATION_LOCK}, ${MIGRATION_LOCK_WAIT_SECONDS}) AS held`;
      const [{ held }] = (await runner.query(statement)) as [{ held: number | null }];
      if (held !== 1)
        throw new StartError('Another process has been migrating this database for ten minutes.');
      keepAlive = setInterval(() => void runner.query('SELECT 1').catch(() => undefined), 10 * SECOND);
      await migrate();
    } finally {
      clearInterval(keepAlive);
      // The lock ends with its connection.
      await destroy();
    }
  }
}
