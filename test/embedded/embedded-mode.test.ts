import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { createBackend } from '../support/backend.js';
import { spawnGateway } from '../support/gateway-process.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const NO_KEYS = { HOOKWELL_ADMIN_KEY: undefined, HOOKWELL_ENCRYPTION_KEY: undefined };

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function newBackend(mode) {
  const backend = await createBackend(mode);
  cleanUps.push(backend.drop);
  return backend;
}

async function serve(backend, options) {
  const gateway = await spawnGateway(backend, options);
  cleanUps.push(() => gateway.stop('SIGKILL'));
  return gateway;
}

const refusal = (cause) => ({
  exitCode: 1,
  message: expect.stringMatching(new RegExp(`^hookwell: .*${cause}.*\n$`)),
});

test('every acknowledged event arrives after a kill -9 in the midst of publishing and sending', async () => {
  const backend = await newBackend('embedded');
  const first = await serve(backend);
  const scene = await setScene(first);
  // No call is answered before the kill, so each event depends on what the restart finds.
  const receiver = await scene.subscribe({}, () => undefined);
  const acknowledged = [];
  const writers = times(4, async (writer) => {
    for (let round = 0; ; round++)
      acknowledged.push(...(await scene.publish(invoiceEvent(`${writer}-${round}`))));
  });
  const writersEnded = Promise.allSettled(writers);
  await eventually(() =>
    expect(Math.min(acknowledged.length, receiver.calls.length * 100)).toBeGreaterThanOrEqual(100),
  );

  await first.stop('SIGKILL');
  await writersEnded;
  const arrived = new Set();
  receiver.answer = ({ headers }) => (arrived.add(headers['webhook-id']), 200);
  await serve(backend);

  await eventually(() => expect(acknowledged.filter((id) => !arrived.has(id))).toEqual([]));
});

test('a retry survives a kill -9, and does not come early', async () => {
  const backend = await newBackend('embedded');
  const first = await serve(backend);
  const scene = await setScene(first);
  const receiver = await scene.subscribe({ retryDelaysSeconds: [4] }, 503);
  await scene.publish({});
  const [{ nextAttemptAt }] = await scene.settled('RETRYING', 1);

  await first.stop('SIGKILL');
  receiver.answer = 200;
  await serve(backend);

  const [, retry] = await receiver.received(2);
  expect(retry.at).toBeGreaterThanOrEqual(Date.parse(nextAttemptAt) - 500);
});

test('a second process on the data folder is refused, and the first goes on', async () => {
  const backend = await newBackend('embedded');
  const first = await serve(backend);

  await expect(serve(backend)).rejects.toMatchObject(refusal('one process a data folder'));

  const scene = await setScene(first);
  const receiver = await scene.subscribe();
  await scene.publish({});
  await receiver.received(1);
});

test.each(['api', 'worker'])('the role %s is refused without a broker', async (role) => {
  await expect(serve(await newBackend('embedded'), { role })).rejects.toMatchObject(
    refusal('needs HOOKWELL_AMQP_URL'),
  );
});

test('generated keys are private, stay out of the log, and last', async () => {
  const backend = await newBackend('embedded');
  const dataDir = join(backend.dataDir, 'new');
  const env = { ...NO_KEYS, HOOKWELL_DATA_DIR: dataDir };
  const first = await serve(backend, { env });
  await first.stop();

  const modeOf = (name) => statSync(join(dataDir, name)).mode & 0o777;
  expect([modeOf('.'), modeOf('keys.json')]).toEqual([0o700, 0o600]);
  const { adminKey, encryptionKey } = JSON.parse(readFileSync(join(dataDir, 'keys.json'), 'utf8'));
  for (const key of [adminKey, encryptionKey])
    expect(JSON.stringify(first.logs) + first.stderr()).not.toContain(key);

  const second = await serve(backend, { env });
  await second.as(adminKey).must('tenantCreate', { input: { code: 'acme' } });
});

test("without SQLite's module, a MySQL installation delivers and an embedded one says what is missing", async () => {
  const nodeArgs = ['--require', join(process.cwd(), 'test/embedded/without-sqlite.cjs')];
  const backend = await newBackend('servers');
  const scene = await setScene(await serve(backend, { nodeArgs }));
  const receiver = await scene.subscribe();
  await scene.publish({});
  await receiver.received(1);
  expect(readdirSync(backend.dataDir)).toEqual([]);

  await expect(serve(await newBackend('embedded'), { nodeArgs })).rejects.toMatchObject(
    refusal('better-sqlite3'),
  );
});
