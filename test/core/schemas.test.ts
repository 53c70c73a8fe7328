import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { isInputObjectType, isIntrospectionType, isObjectType } from 'graphql';
import { Table } from 'typeorm';
import { loadSettings } from '../../src/settings/load-settings.js';
import type { Database } from '../../src/store/database/database.js';
import { migrate, openDatabase } from '../../src/store/database/open-database.js';
import { SCHEMA } from '../../src/store/schema.js';
import { type Backend, createBackend, MODES } from '../support/backend.js';
import { schema } from '../support/client.js';

test('every GraphQL type, field and argument has a description', () => {
  const described = new Map<string, unknown>();
  for (const type of Object.values(schema.getTypeMap()).filter((type) => !isIntrospectionType(type))) {
    described.set(type.name, type.description);
    if (!isObjectType(type) && !isInputObjectType(type)) continue;
    for (const field of Object.values<any>(type.getFields())) {
      described.set(`${type.name}.${field.name}`, field.description);
      for (const { name, description } of field.args ?? [])
        described.set(`${type.name}.${field.name}(${name})`, description);
    }
  }
  expect(described.has('Query.resync(after)')).toBe(true);
  expect([...described.keys()].filter((name) => !described.get(name))).toEqual([]);
});

/** TypeORM's own comparison takes MariaDB's way of writing "no default", and SQLite's `int`, for changes. */
function shapesOf(tables: Table[]) {
  const shapeOf = ({ columns, indices }: Table) => [
    ...columns.map(({ name, type, length, isNullable, isPrimary }) =>
      [name, type.replace('integer', 'int'), length, isNullable && 'null', isPrimary && 'key']
        .filter(Boolean)
        .join(' '),
    ),
    ...indices.map(({ name, columnNames }) => `index ${name} on ${columnNames.toSorted()}`),
  ];
  return Object.fromEntries(tables.map((table) => [table.name.split('.').at(-1), shapeOf(table).sort()]));
}

describe.each(MODES)('the migrations on %s', (mode) => {
  let backend: Backend;
  beforeAll(async () => void (backend = await createBackend(mode)));
  afterAll(() => backend.drop());

  async function whenMigrated(work: (database: Database) => Promise<void>) {
    const database = await openDatabase(loadSettings(backend.env).database);
    try {
      await migrate(database);
      await work(database);
    } finally {
      await database.close();
    }
  }

  test('can be undone and run again, and leave the tables that the entities describe', () =>
    whenMigrated(async (database) => {
      const { dataSource } = database.dialect;
      for (let left = SCHEMA.migrations.length; left > 0; left--) await dataSource.undoLastMigration();
      expect(await migrate(database)).toHaveLength(SCHEMA.migrations.length);

      const runner = dataSource.createQueryRunner();
      const described = dataSource.entityMetadatas.map((entity) => Table.create(entity, dataSource.driver));
      const tables = await runner
        .getTables(described.map(({ name }) => name))
        .finally(() => runner.release());
      expect(shapesOf(tables)).toEqual(shapesOf(described));
    }));

  test("are shown by TypeORM's CLI", async () => {
    await whenMigrated(async () => {});
    const { stdout } = await promisify(execFile)('npm', ['run', '-s', 'typeorm', '--', 'migration:show'], {
      env: { ...process.env, HOOKWELL_DATABASE_URL: '', ...backend.env },
    });
    for (const { name } of SCHEMA.migrations) expect(stdout).toMatch(new RegExp(`\\[X\\] \\d+ ${name}`));
  });
});
