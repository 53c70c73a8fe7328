import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { buildClientSchema, getIntrospectionQuery, lexicographicSortSchema, printSchema } from 'graphql';
import { loadSettings } from '../../src/settings/load-settings.js';
import { VARIABLES } from '../../src/settings/variables.js';
import { SCHEMA } from '../../src/store/schema.js';
import { type Backend, createBackend, MODES } from '../support/backend.js';
import { spawnGateway } from '../support/gateway-process.js';
import { startInProcess } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { heldAnswer } from './held-answer.js';

const load = (env: Record<string, string>, role?: 'api') => loadSettings(env, { role, readOnly: true });

describe('settings', () => {
  const manual = readFileSync(new URL('../../docs/settings.md', import.meta.url), 'utf8');
  const rows = [...manual.matchAll(/^\| `(HOOKWELL_\w+)` +\| (?:`(.+?)`)?/gm)];

  test('the manual has a row for each, and its defaults are the real ones', () => {
    expect(rows.map(([, name]) => name).sort()).toEqual(Object.keys(VARIABLES.shape).sort());
    const documented = Object.fromEntries(rows.map(([, name, fallback]) => [name, fallback ?? '']));
    const { variables } = load({});
    expect(load(documented).variables).toEqual(variables);
    const hasDefault = ([, value]: [string, unknown]) => String(value ?? '') !== '';
    expect(
      Object.entries(variables)
        .filter(hasDefault)
        .filter(([name]) => !documented[name]),
    ).toEqual([]);
  });

  test.each([
    ['HOOKWELL_DATABASE_URL', 'postgres://user:hunter2@db/hookwell'],
    ['HOOKWELL_DATABASE_URL', 'mysql://user:hunter2@db'],
    ['HOOKWELL_DATABASE_URL', 'mysql://user:hunter2@db/hookwell?ssl-mode=REQUIRED'],
    ['HOOKWELL_DATABASE_URL', 'mysql://user:hunter2@db/hookwell?ssl=1'],
    ['HOOKWELL_AMQP_URL', 'amqp://user:hunter2%@broker'],
    ['HOOKWELL_PORT', '65536'],
    ['HOOKWELL_PUBLIC_URL', 'hooks.example.com'],
    ['HOOKWELL_LOG_LEVEL', 'loud'],
    ['HOOKWELL_ADMIN_KEY', 'hunter2'],
    ['HOOKWELL_ENCRYPTION_KEY', 'hunter2'],
    ['HOOKWELL_OTHER_ENCRYPTION_KEYS', 'hunter2'],
    ['HOOKWELL_ALLOW_DESTINATIONS', '10.0.0.0/8,10.0.0.0/33'],
    ['HOOKWELL_TLS_CERT_FILE', 'without-a-key.pem'],
    ['HOOKWELL_FAILED_RETENTION', '24'],
    ['HOOKWELL_TOMBSTONE_RETENTION', '0s'],
    ['HOOKWELL_FAILED_CAPACITY', '1e6'],
    ['HOOKWELL_STRICT_CATALOGUE', 'perhaps'],
  ])('%s=%s is refused in one line that names it and repeats no secret', (name, value) => {
    expect(() => load({ [name]: value })).toThrow(new RegExp(`^${name} (?!.*hunter2).+\\.$`));
  });

  test('MySQL needs both keys, and a separate role needs both servers', () => {
    const env = { HOOKWELL_DATABASE_URL: 'mysql://user@db/hookwell?ssl=true' };
    expect(() => load(env)).toThrow(/^HOOKWELL_ADMIN_KEY is required/);
    expect(() => load({ ...env, HOOKWELL_ADMIN_KEY: 'k'.repeat(24) })).toThrow(
      /^HOOKWELL_ENCRYPTION_KEY is required/,
    );
    expect(() => load(env, 'api')).toThrow(/needs HOOKWELL_AMQP_URL/);
  });
});

describe.each(MODES)('hookwell serve on %s', (mode) => {
  let backend: Backend;
  beforeAll(async () => void (backend = await createBackend(mode)));
  afterAll(() => backend.drop());

  test('a bad setting ends it with one line on standard error', async () => {
    const { HOOKWELL_DATABASE_URL: url } = backend.env;
    const [name, value] = url
      ? ['HOOKWELL_DATABASE_URL', `${url}_missing`]
      : ['HOOKWELL_FAILED_RETENTION', 'a day'];
    await expect(spawnGateway(backend, { env: { [name]: value } })).rejects.toMatchObject({
      exitCode: 1,
      message: expect.stringMatching(new RegExp(`^hookwell: ${name}.+\\n$`)),
    });
  });

  test('it answers health checks without a key, and on SIGTERM records the call under way', async () => {
    const gateway = await spawnGateway(backend);
    const { answer, release } = heldAnswer(200);
    const get = async (path: string) => {
      const response = await fetch(gateway.url + path);
      return [response.status, await response.json()];
    };
    try {
      expect(await get('/healthz')).toEqual([200, { status: 'alive' }]);
      await eventually(async () =>
        expect(await get('/readyz')).toEqual([200, { status: 'ready', database: 'up', broker: 'up' }]),
      );
      const scene = await setScene(gateway);
      const receiver = await scene.subscribe({}, answer);
      await scene.publish({});
      await receiver.received(1);

      gateway.stop();
      await eventually(() => expect(get('/healthz')).rejects.toThrow());
      release();
      expect([await gateway.exited, gateway.stderr()]).toEqual([0, '']);
      expect(gateway.logs.at(-1)).toMatchObject({ msg: 'stopped' });
    } finally {
      await gateway.stop('SIGKILL');
    }

    const restarted = await startInProcess(backend);
    const { nodes } = await restarted.admin
      .call('deliveries', {}, 'nodes { status attemptCount }')
      .finally(restarted.stop);
    expect(nodes).toEqual([{ status: 'SUCCEEDED', attemptCount: 1 }]);
  });
});

// GraphQL types and migrations are named after their classes, and a bundler may rename a class.
test('the built gateway has the published schema, and the migrations of the source', async () => {
  const backend = await createBackend('embedded');
  const gateway = await spawnGateway(backend);
  try {
    const { text } = await gateway.admin.post({ query: getIntrospectionQuery({ specifiedByUrl: true }) });
    const served = printSchema(lexicographicSortSchema(buildClientSchema(JSON.parse(text).data)));
    const published = readFileSync(new URL('../../schema/hookwell.graphql', import.meta.url), 'utf8');
    expect(`${served}\n`).toBe(published);
    const { migrations } = gateway.logs.find(({ msg }) => msg === 'database migrated');
    expect(migrations).toEqual(SCHEMA.migrations.map(({ name }) => name));
  } finally {
    await gateway.stop();
    await backend.drop();
  }
});
