import { type Connection, createConnection } from 'mysql2/promise';
import { SECOND } from '../../model/clock.js';
import { describeError } from '../../model/fault.js';
import { mysqlLoginOf } from '../../model/mysql-url.js';
import { withDeadline } from '../../model/repeater.js';

const DEADLINE = 15 * SECOND;
// The server's defaults are the producer's, and may be anything.
const SESSION_SETUP = [
  // Never sees a row that may still roll back, and takes no gap lock that would hold up an insert.
  'SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED',
  // The driver's escaping is wrong under NO_BACKSLASH_ESCAPES. The waits end before the deadline does.
  "SET SESSION sql_mode = 'STRICT_ALL_TABLES', autocommit = 1, innodb_lock_wait_timeout = 10, lock_wait_timeout = 10",
];
const NO_SUCH_TABLE = 1146;
// Access to the database, login, unknown database, unknown column, access to the table or a column, unknown key.
const SET_UP_ERRORS = new Set([1044, 1045, 1698, 1049, 1054, 1142, 1143, 1176]);

/** The message never holds the URL or a statement. */
export class OutboxError extends Error {
  override readonly name = 'OutboxError';
  /** `set-up` will not pass by waiting. */
  readonly kind: 'no-table' | 'set-up' | 'outage';

  constructor(cause: unknown) {
    super(describeError(cause));
    const { errno = 0 } = Object(cause) as { errno?: number };
    this.kind = errno === NO_SUCH_TABLE ? 'no-table' : SET_UP_ERRORS.has(errno) ? 'set-up' : 'outage';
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
    const connection = await createConnection({
      ...mysqlLoginOf(this.url),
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
