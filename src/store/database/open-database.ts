import { describeError, StartError } from '../../model/fault.js';
import { Database } from './database.js';
import type { Dialect } from './dialect.js';
import { MysqlDialect } from './mysql-dialect.js';
import { SqliteDialect } from './sqlite-dialect.js';

export type DatabaseLocation = { url: string } | { file: string };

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
  await dialect.dataSource
    .initialize()
    .catch((error: unknown) => Promise.reject(cannotOpen(location, error)));
  return new Database(dialect);
}

/** Returns the names of the migrations that it ran. */
export async function migrate({ dialect }: Database): Promise<string[]> {
  let names: string[] = [];
  await dialect.withMigrationLock(async () => {
    names = (await dialect.dataSource.runMigrations({ transaction: 'each' })).map(({ name }) => name);
  });
  return names;
}

function cannotOpen(location: DatabaseLocation, error: unknown): StartError {
  const cause = describeError(error).split('\n')[0];
  if ('url' in location) return new StartError(`HOOKWELL_DATABASE_URL: cannot open the database (${cause}).`);
  if ((error as { code?: string }).code === 'SQLITE_BUSY') {
    return new StartError(
      `HOOKWELL_DATA_DIR: another process has ${location.file} open. Embedded mode allows one process a ` +
        'data folder: stop the other, choose another folder, or run on MySQL and RabbitMQ.',
    );
  }
  return new StartError(`HOOKWELL_DATA_DIR: cannot open ${location.file} with better-sqlite3 (${cause}).`);
}
