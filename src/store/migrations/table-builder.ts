// Released migrations depend on this file: add to it, but keep what it produces for them.
import type { QueryRunner } from 'typeorm';

interface Table {
  columns: string;
  /** Index name to its columns. */
  indexes?: Record<string, string>;
}

export interface TableBuilder {
  /** The column type of an id. */
  uuid: string;
  /** MySQL commits each table by itself, so this tolerates a table that an interrupted run left. */
  create: (name: string, table: Table) => Promise<void>;
}

export async function tableBuilder(runner: QueryRunner): Promise<TableBuilder> {
  return runner.dataSource.options.type === 'mysql' ? mysqlBuilder(runner) : sqliteBuilder(runner);
}

async function mysqlBuilder(runner: QueryRunner): Promise<TableBuilder> {
  // The only collations that tell "a" from "A" and from "a ". Each server has its own name for it.
  const [{ version }] = (await runner.query('SELECT VERSION() AS version')) as [{ version: string }];
  const collation = version.includes('MariaDB') ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin';
  return {
    uuid: 'CHAR(36) CHARACTER SET ascii COLLATE ascii_bin',
    create: async (name, { columns, indexes = {} }) => {
      const parts = [columns, ...Object.entries(indexes).map(([index, on]) => `INDEX ${index} (${on})`)];
      await runner.query(
        `CREATE TABLE IF NOT EXISTS ${name} (${parts.join(', ')})
         ENGINE = InnoDB ROW_FORMAT = DYNAMIC CHARACTER SET utf8mb4 COLLATE ${collation}`,
      );
    },
  };
}

function sqliteBuilder(runner: QueryRunner): TableBuilder {
  return {
    uuid: 'CHAR(36)',
    create: async (name, { columns, indexes = {} }) => {
      await runner.query(`CREATE TABLE ${name} (${columns})`);
      for (const [index, on] of Object.entries(indexes)) {
        await runner.query(`CREATE INDEX ${index} ON ${name} (${on})`);
      }
    },
  };
}
