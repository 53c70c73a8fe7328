import { randomBytes } from 'node:crypto';
import { afterEach, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { type Backend, createBackend, type Mode } from '../support/backend.js';
import { startInProcess, type TestGateway } from '../support/gateway.js';
import { setScene, times } from '../support/scene.js';

const [OLD, NEW] = times(2, () => randomBytes(32).toString('base64'));
const HEADERS = [{ name: 'X-Token', value: 'kept through the rotation' }];

let backend: Backend;
let started: TestGateway[] = [];

async function start(current: string, other = '') {
  const env = { HOOKWELL_ENCRYPTION_KEY: current, HOOKWELL_OTHER_ENCRYPTION_KEYS: other };
  started.push(await startInProcess(backend, { env }));
  return started.at(-1);
}

async function startFirst(mode: Mode) {
  started = [];
  backend = await createBackend(mode);
  return start(OLD);
}

async function reencrypt({ admin }: TestGateway) {
  return (await admin.must('secretsReencrypt', {}, 'count')).count;
}

afterEach(async () => {
  await Promise.all(started.map(({ stop }) => stop()));
  await backend.drop();
  expect(started.flatMap(({ logs }) => logs).filter(({ level }) => level >= 50)).toEqual([]);
});

test('every kind of secret survives a change of the key, and the old key is then of no use', async () => {
  let gateway = await startFirst('embedded');
  const scene = await setScene(gateway, { stage: 'STAGING' });
  const production = await setScene(gateway);
  const receiver = await scene.subscribe({ headers: HEADERS });
  const signedByGateway = await scene.subscribe({ profile: 'ORTEC' });
  await scene.client.must('webhookSubscriptionTest', { id: signedByGateway.id });
  const wish = { webhookSubscriptionId: receiver.id, url: receiver.url, secret: receiver.secret };
  const input = { subscriptions: [wish] };
  const { promotion } = await scene.client.must('promotionRequest', { input }, 'promotion { id }');
  // More than one commit holds.
  const idle = { integrationId: production.integrationId, url: receiver.url, eventTypes: ['x'] };
  await Promise.all(
    times(200, () =>
      gateway.admin.must('webhookSubscriptionCreate', { input: { ...idle, sendTest: false } }),
    ),
  );
  await gateway.stop();

  await expect(start(NEW)).rejects.toThrow('HOOKWELL_OTHER_ENCRYPTION_KEYS');
  gateway = await start(NEW, OLD);
  // The subscriptions, the signing key, the promotion and the key check.
  expect(await reencrypt(gateway)).toBe(202 + 3);
  expect(await reencrypt(gateway)).toBe(0);
  await gateway.stop();

  await expect(start(OLD)).rejects.toThrow('HOOKWELL_ENCRYPTION_KEY is not the key');
  const { admin } = await start(NEW);
  for (const { id } of [receiver, signedByGateway]) {
    const { testAttempt } = await admin.must('webhookSubscriptionTest', { id }, 'testAttempt { succeeded }');
    expect(testAttempt.succeeded).toBe(true);
  }
  const [{ text, headers }] = receiver.calls;
  expect(new Webhook(receiver.secret).verify(text, headers)).toBeDefined();
  expect(headers['x-token']).toBe(HEADERS[0].value);
  const approval = { id: promotion.id, tenants: [production.tenant] };
  const { subscriptions } = await admin.must('promotionApprove', approval, 'subscriptions { secret }');
  expect(subscriptions).toEqual([{ secret: receiver.secret }]);
});

test('two gateways change the key one at a time, and each can use what the other encrypts', async () => {
  const pair = [await startFirst('servers'), await start(OLD)];
  const { tenant, apiKey, subscribe } = await setScene(pair[0]);
  const receiver = await subscribe({ headers: HEADERS });
  const { id } = receiver;

  async function expectBothToWork() {
    for (const [writer, reader] of [pair, pair.toReversed()]) {
      const rotation = { id, graceSeconds: 0 };
      const { secret } = await writer.as(apiKey).must('webhookSubscriptionRotateSecret', rotation, 'secret');
      const { token } = await writer.as(apiKey).must('portalLinkCreate', { input: {} }, 'token');
      const count = receiver.calls.length;
      await reader.as(token).must('webhookSubscriptionTest', { id });
      await reader.admin.must('publish', { events: [{ tenant, type: 'invoice.updated' }] });
      for (const { text, headers } of (await receiver.received(count + 2)).slice(count)) {
        expect(new Webhook(secret).verify(text, headers)).toBeDefined();
        expect(headers['x-token']).toBe(HEADERS[0].value);
      }
    }
  }
  async function roll(current: string, other?: string) {
    for (const index of [0, 1]) {
      await pair[index].stop();
      pair[index] = await start(current, other);
      await expectBothToWork();
    }
  }

  await roll(OLD, NEW);
  await roll(NEW, OLD);
  expect(await reencrypt(pair[0])).toBe(1);
  await roll(NEW);
});

test('a gateway that lacks a key says so, and re-encrypts nothing', async () => {
  const behind = await startFirst('servers');
  const ahead = await start(NEW, OLD);
  await (await setScene(ahead)).subscribe();
  await expect(reencrypt(behind)).rejects.toThrow('Give every process the same keys');
  expect(await reencrypt(ahead)).toBe(1);
});
