import { randomBytes } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { StartError } from '../../src/model/fault.js';
import { startInProcess } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { readiness } from './behind-proxy.js';
import { useProcesses } from './processes.js';
import { startProxy } from './suite/proxy.js';

const { backend, start } = useProcesses();

const changed = (variable: string, parts: Partial<URL>) => ({
  [variable]: Object.assign(new URL(backend.env[variable]), parts).href,
});

async function expectRefusal(env: Record<string, string>, reason: RegExp) {
  const { exitCode, message } = await start({ env, role: 'worker' }).catch((error) => error);
  expect(message).toMatch(/^hookwell: .*\n$/);
  expect(message).toMatch(reason);
  expect(exitCode).toBe(1);
}

async function emptyDatabase() {
  await backend.sql(`DROP DATABASE ${backend.name}`);
  await backend.sql(`CREATE DATABASE ${backend.name}`, [], process.env.HOOKWELL_TEST_DATABASE_URL);
}

test('two processes that start on an empty database both come up, and one migrates', async () => {
  await emptyDatabase();
  const both = await Promise.all([start({ role: 'api' }), start({ role: 'worker' })]);
  expect(both.flatMap(({ logs }) => logs).filter(({ msg }) => msg === 'database migrated')).toHaveLength(1);
  for (const each of both)
    await eventually(async () => expect(await readiness(each)).toMatchObject({ status: 'ready' }));

  const scene = await setScene(both[0]);
  const receiver = await scene.subscribe();
  await scene.publish({});
  await receiver.received(1);
});

test('a migration that is cut off ends in one line, and the next start completes it', async () => {
  await emptyDatabase();
  const proxy = await startProxy(backend.env.HOOKWELL_DATABASE_URL);
  try {
    for (const statement of ['EXISTS deliveries', 'INTO tenant_positions']) {
      proxy.loseAnswerTo((bytes: Buffer) => bytes.includes(statement));
      await expectRefusal({ HOOKWELL_DATABASE_URL: proxy.url }, /HOOKWELL_DATABASE_URL: cannot migrate/);
    }
  } finally {
    proxy.cut();
  }
  const gateway = await startInProcess(backend);
  try {
    expect(await (await setScene(gateway)).publish({})).toHaveLength(1);
  } finally {
    await gateway.stop();
  }
});

test('a wrong encryption key stops the start, with the reason', async () => {
  await (await startInProcess(backend, { role: 'worker' })).stop();
  const env = { HOOKWELL_ENCRYPTION_KEY: randomBytes(32).toString('base64') };
  await expectRefusal(env, /HOOKWELL_ENCRYPTION_KEY is not the key that encrypted/);
});

test.each([
  ['AMQP login', 'HOOKWELL_AMQP_URL', { password: 'wrong-password' }, /refused this user, password/],
  ['vhost', 'HOOKWELL_AMQP_URL', { pathname: '/hookwell_missing' }, /the vhost does not exist/],
  ['database login', 'HOOKWELL_DATABASE_URL', { password: 'wrong-password' }, /Access denied/],
])('a wrong %s stops the start, with the reason', async (_, variable, parts, reason) => {
  const env = changed(variable, parts);
  const error = await startInProcess(backend, { env, role: 'worker' }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(StartError);
  expect(error.message).toMatch(new RegExp(`^${variable}: .*${reason.source}.*$`));
  expect(error.message).not.toContain('wrong-password');
});
