import { AbstractLogger } from 'typeorm';
import { SECOND } from '../../model/clock.js';
import { describeError, StartError } from '../../model/fault.js';
import { mysqlLoginOf, UNSAFE_LOGIN_ADVICE, UNSAFE_LOGIN_CODE } from '../../model/mysql-url.js';
import { withDeadline } from '../../model/repeater.js';
import { checkMysqlLogin } from './check-mysql-login.js';
import { Database } from './database.js';
import type { Dialect } from './dialect.js';
import { MysqlDialect } from './mysql-dialect.js';
import { SqliteDialect } from './sqlite-dialect.js';

export type DatabaseLocation = { url: string } | { file: string };

const OPEN_DEADLINE = 30 * SECOND;

/** TypeORM would print a failed migration to standard output, which holds only JSON. It also throws it. */
class SilentLogger extends AbstractLogger {
  protected writeLog(): void {}
}

export function dialectFor(location: DatabaseLocation): Dialect {
  if ('url' in location) return new MysqlDialect(location.url);
  try {
    return new SqliteDialect(location.file);
  } catch (error) {
    throw cannotOpen(location, error);
  }
}

export async function openDatabase(location: DatabaseLocation): Promise<Database> {
  const dialect = dialectFor(location);
  dialect.dataSource.setOptions({ logger: new SilentLogger() });
  try {
    await withDeadline(logIn(dialect, location), OPEN_DEADLINE, () => new Error('no answer in time'));
  } catch (error) {
    await dialect.close();
    throw cannotOpen(location, error);
  }
  return new Database(dialect);
}

async function logIn({ dataSource }: Dialect, location: DatabaseLocation): Promise<void> {
  await dataSource.initialize();
  if ('url' in location) await checkMysqlLogin(dataSource, mysqlLoginOf(new URL(location.url)));
}

/** Returns the names of the migrations that it ran. */
export async function migrate({ dialect }: Database): Promise<string[]> {
  let names: string[] = [];
  try {
    await dialect.withMigrationLock(async () => {
      names = (await dialect.dataSource.runMigrations({ transaction: 'each' })).map(({ name }) => name);
    });
  } catch (error) {
    if (error instanceof StartError) throw error;
    const setting = dialect instanceof MysqlDialect ? 'HOOKWELL_DATABASE_URL' : 'HOOKWELL_DATA_DIR';
    throw new StartError(
      `${setting}: cannot migrate the database (${firstLineOf(error)}). The next start resumes the migration.`,
    );
  }
  return names;
}

function firstLineOf(error: unknown): string {
  return describeError(error).split('\n')[0]!;
}

function cannotOpen(location: DatabaseLocation, error: unknown): StartError {
  const cause = firstLineOf(error);
  const { code } = error as { code?: string };
  if (code === UNSAFE_LOGIN_CODE) return new StartError(`HOOKWELL_DATABASE_URL: ${UNSAFE_LOGIN_ADVICE}.`);
  if ('url' in location) return new StartError(`HOOKWELL_DATABASE_URL: cannot open the database (${cause}).`);
  if (code === 'SQLITE_BUSY') {
    return new StartError(
      `HOOKWELL_DATA_DIR: another process has ${location.file} open. Embedded mode allows one process a ` +
        'data folder: stop the other, choose another folder, or run on MySQL and RabbitMQ.',
    );
  }
  return new StartError(`HOOKWELL_DATA_DIR: cannot open ${location.file} with better-sqlite3 (${cause}).`);
}
