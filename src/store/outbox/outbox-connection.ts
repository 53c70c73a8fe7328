import { type Connection, createConnection } from 'mysql2/promise';
import { SECOND } from '../../model/clock.js';
import { describeError } from '../../model/fault.js';
import { mysqlLoginOf, UNSAFE_LOGIN_ADVICE, UNSAFE_LOGIN_CODE } from '../../model/mysql-url.js';
import { withDeadline } from '../../model/repeater.js';
import { openMysqlSocket } from '../database/mysql-sockets.js';

const DEADLINE = 15 * SECOND;
// The server's defaults are the producer's, and may be anything.
const SESSION_SETUP = [
  // Never sees a row that may still roll back, and takes no gap lock that would hold up an insert.
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
  // The driver's escaping is wrong under NO_BACKSLASH_ESCAPES. The waits end before the deadline does.
  "SET SESSION sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, innodb_lock_wait_timeout = 10, lock_wait_timeout = 10",
];
/** By the server's error number. Waiting will not mend these. */
const SET_UP_ERRORS: Record<number, OutboxError['kind']> = {
  1045: 'login',
  1698: 'login',
  1049: 'login',
  // Also what a user without global rights hears of a mistyped database name.
  1044: 'login',
  1142: 'privilege',
  1143: 'privilege',
  1146: 'no-table',
  1054: 'other-table',
  1176: 'other-table',
};

/** The message never holds the URL or a statement. */
export class OutboxError extends Error {
  override readonly name = 'OutboxError';
  readonly kind: 'login' | 'unsafe-login' | 'privilege' | 'no-table' | 'other-table' | 'outage';

  constructor(cause: unknown) {
    const { errno = 0, code } = Object(cause) as { errno?: number; code?: string };
    super(code === UNSAFE_LOGIN_CODE ? UNSAFE_LOGIN_ADVICE : describeError(cause));
    this.kind = code === UNSAFE_LOGIN_CODE ? 'unsafe-login' : (SET_UP_ERRORS[errno] ?? 'outage');
  }
}

/** One connection to the producer's database, made anew after any error. Each statement commits by itself. */
export class OutboxConnection {
  private connection: Connection | null = null;

  constructor(private readonly url: URL) {}

  async query<Result>(statement: string, parameters: unknown[] = []): Promise<Result> {
    try {
      const connection = this.connection ?? (await this.connect());
      return (await inTime(connection.query(statement, parameters)))[0] as Result;
    } catch (error) {
      this.destroy();
      throw new OutboxError(error);
    }
  }

  async close(): Promise<void> {
    // Without a goodbye, the server logs an aborted connection.
    if (this.connection) await inTime(this.connection.end()).catch(() => undefined);
    this.destroy();
  }

  private destroy(): void {
    this.connection?.destroy();
    this.connection = null;
  }

  private async connect(): Promise<Connection> {
    const login = mysqlLoginOf(this.url);
    const connection = await createConnection({
      ...login,
      stream: () => openMysqlSocket(login),
      charset: 'utf8mb4',
      timezone: 'Z',
      supportBigNumbers: true,
      bigNumberStrings: true,
      connectTimeout: 5 * SECOND,
    });
    // A connection that breaks while idle fails its next statement, which reports it.
    connection.on('error', () => undefined);
    this.connection = connection;
    for (const statement of SESSION_SETUP) await inTime(connection.query(statement));
    return connection;
  }
}

function inTime<Result>(work: Promise<Result>): Promise<Result> {
  return withDeadline(work, DEADLINE, () => new Error(`no answer within ${DEADLINE / SECOND} s`));
}
