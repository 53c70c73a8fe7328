import { MigrationExecutor } from 'typeorm';
import type { Database } from './database.js';

export interface MigrationStatus {
  executed: string[];
  pending: string[];
}

export interface MysqlFacts {
  version: string;
  /** 1 when every commit is flushed to disk. */
  flushLogAtCommit: number;
  maxPacketBytes: number;
}

/** Changes nothing, unlike TypeORM's `showMigrations`, which creates its table. */
export async function migrationStatus({ dialect }: Database): Promise<MigrationStatus> {
  const executor = new MigrationExecutor(dialect.dataSource);
  const executed = (await executor.getExecutedMigrations()).map(({ name }) => name);
  const pending = (await executor.getPendingMigrations()).map(({ name, instance }) => name ?? instance?.name);
  return { executed, pending };
}

export async function mysqlFacts(database: Database): Promise<MysqlFacts> {
  const [facts] = await database.session((sql) =>
    sql.rows<MysqlFacts>(
      `SELECT VERSION() AS version, @@innodb_flush_log_at_trx_commit AS flushLogAtCommit,
       @@max_allowed_packet AS maxPacketBytes`,
    ),
  );
  return facts!;
}

/** The text that binds the database to its encryption key; null before the first start. */
export async function readKeyCheck(database: Database): Promise<string | null> {
  const rows = await database.session((sql) =>
    sql.rows<{ keyCheck: string | null }>('SELECT keyCheck FROM installation WHERE id = 1'),
  );
  return rows[0]?.keyCheck ?? null;
}

export async function tenantCodes(database: Database): Promise<string[]> {
  const rows = await database.session((sql) => sql.rows<{ code: string }>('SELECT code FROM tenants'));
  return rows.map(({ code }) => code);
}

export async function mysqlTableNames(database: Database): Promise<string[]> {
  const rows = await database.session((sql) =>
    sql.rows<{ name: string }>(
      'SELECT table_name AS name FROM information_schema.tables WHERE table_schema = DATABASE()',
    ),
  );
  return rows.map(({ name }) => name);
}

/** Removes an installation with all its data, and no other table. */
export async function dropInstallation({ dialect: { dataSource } }: Database): Promise<void> {
  const tables = [...dataSource.entityMetadatas.map(({ tableName }) => tableName), 'migrations'];
  for (const table of tables)
    await dataSource.query(`DROP TABLE IF EXISTS ${dataSource.driver.escape(table)}`);
}
