import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { type Backend, createBackend } from '../support/backend.js';
import { type GatewayProcess, spawnGateway } from '../support/gateway-process.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { faultOf } from './refusals.js';

let backend: Backend;
const gateways: GatewayProcess[] = [];

// Both start at once on an empty database, so they also race to migrate it.
beforeAll(async () => {
  backend = await createBackend('servers');
  await Promise.all(
    ['all', 'api'].map(async (role, index) => (gateways[index] = await spawnGateway(backend, { role }))),
  );
});
afterAll(async () => {
  await Promise.all(gateways.map((gateway) => gateway.stop()));
  await backend.drop();
});

const publishOn = async (index: number, tenant: string, event: object) =>
  (
    await gateways[index % 2].admin.must(
      'publish',
      { events: [{ tenant, type: 'a', ...event }] },
      'events { id duplicate }',
    )
  ).events[0];

describe('two processes', () => {
  test('agree on the first event of each idempotency key', async () => {
    const scene = await setScene(gateways[0]);
    const receiver = await scene.subscribe();
    const answers = await Promise.all(
      times(20, (key) =>
        Promise.all(times(4, (index) => publishOn(index, scene.tenant, { idempotencyKey: `k${key}` }))),
      ),
    );
    for (const repeats of answers) {
      expect(new Set(repeats.map(({ id }) => id)).size).toBe(1);
      expect(repeats.filter(({ duplicate }) => !duplicate)).toHaveLength(1);
    }
    await scene.settled('SUCCEEDED', 20);
    expect(receiver.calls).toHaveLength(20);
  });

  test("apply each other's changes to the very next request", async () => {
    const { admin } = gateways[0];
    const scene = await setScene(gateways[0]);
    const { tenant, integrationId, client } = scene;
    const deliveriesOfNext = async () =>
      (await scene.deliveries({ eventId: (await publishOn(1, tenant, {})).id })).length;
    expect(await deliveriesOfNext()).toBe(0);

    const { id } = await scene.subscribe();
    expect(await deliveriesOfNext()).toBe(1);
    await client.must('webhookSubscriptionUpdate', { id, input: { eventTypes: ['b'] } });
    expect(await deliveriesOfNext()).toBe(0);
    await client.must('webhookSubscriptionUpdate', { id, input: { eventTypes: ['a'] } });
    expect(await deliveriesOfNext()).toBe(1);
    await admin.must('grantRevoke', { integrationId, tenant });
    expect(await deliveriesOfNext()).toBe(0);
    await admin.must('grantSet', { integrationId, input: { tenant, eventTypes: ['a'], entityTypes: [] } });
    expect(await deliveriesOfNext()).toBe(1);
    await admin.must('integrationRevoke', { id: integrationId });
    expect(await faultOf(gateways[1].as(scene.apiKey).call('viewer', {}, 'kind'))).toBe('UNAUTHENTICATED');
  });

  test('leave no gap for a resync that follows writers on both', async () => {
    const { tenant } = await setScene(gateways[0]);
    let isWriting = true;
    // Each entity is written once, so nothing later makes up for one that is skipped.
    const written = Promise.all(
      times(16, async (writer) => {
        for (let step = 0; step < 20; step++)
          await publishOn(writer, tenant, invoiceEvent(`${writer}-${step}`));
      }),
    ).finally(() => (isWriting = false));

    const versions: number[] = [];
    for (let after, turn = 0, isLast = false; !isLast; turn++) {
      isLast = !isWriting;
      const page: any = await gateways[turn % 2].admin.call(
        'resync',
        { tenant, after },
        'entities { version } cursor',
      );
      versions.push(...page.entities.map(({ version }: any) => Number(version)));
      after = page.cursor;
    }
    await written;
    expect(versions).toEqual(times(320, (index) => index + 1));
  });
});

describe('the ladder', () => {
  test('is quorum queues that dead-letter at least once to the work queue', async () => {
    const rungs = {
      '1s': 1,
      '5s': 5,
      '10s': 10,
      '30s': 30,
      '1m': 60,
      '5m': 300,
      '10m': 600,
      '30m': 1800,
      '1h': 3600,
      '5h': 18_000,
    };
    const queues = await backend.management('GET', '/queues/{vhost}');
    const argumentsOf = (queue: string) => queues.find(({ name }: any) => name === queue).arguments;

    for (const [name, seconds] of Object.entries(rungs)) {
      expect(argumentsOf(`hookwell.retry.${name}`)).toEqual({
        'x-queue-type': 'quorum',
        'x-message-ttl': seconds * 1000,
        'x-dead-letter-exchange': 'hookwell.deliver',
        'x-dead-letter-strategy': 'at-least-once',
        'x-overflow': 'reject-publish',
      });
    }
    expect(argumentsOf('hookwell.deliver')).toEqual({
      'x-queue-type': 'quorum',
      'x-dead-letter-exchange': 'hookwell.dead',
    });
    expect(queues.filter(({ name }: any) => name.startsWith('hookwell.retry.'))).toHaveLength(10);
  });

  test('takes several rungs for a delay that has none of its own', async () => {
    // A second queue on the rungs' exchange gets a copy of each hop.
    await backend.management('PUT', '/queues/{vhost}/hops', { durable: true });
    for (const rung of ['1s', '5s'])
      await backend.management('POST', '/bindings/{vhost}/e/hookwell.retry/q/hops', {
        routing_key: `hookwell.retry.${rung}`,
      });
    const scene = await setScene(gateways[0]);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [9] }, 500);
    await scene.publish({});
    const [{ nextAttemptAt }] = await scene.settled('RETRYING', 1);
    const [first, second] = await receiver.received(2);

    expect(Date.parse(nextAttemptAt) - first.at).toBeGreaterThanOrEqual(9000);
    expect(second.at).toBeGreaterThanOrEqual(Date.parse(nextAttemptAt));
    const hops = await backend.management('POST', '/queues/{vhost}/hops/get', {
      count: 9,
      ackmode: 'ack_requeue_false',
      encoding: 'auto',
    });
    // Time spent between rungs counts, so a busy machine needs fewer short rungs.
    expect(hops.map(({ routing_key }: any) => routing_key.split('.').at(-1)).join()).toMatch(
      /^5s(,1s){1,4}$/,
    );
    expect(gateways[0].logs.filter(({ msg }) => msg.includes('overdue'))).toEqual([]);
  });

  test('parks a message that it cannot read in hookwell.dead', async () => {
    const message = { routing_key: '', payload: 'not a message', payload_encoding: 'string', properties: {} };
    await backend.management('POST', '/exchanges/{vhost}/hookwell.deliver/publish', message);
    const take = { count: 1, ackmode: 'ack_requeue_false', encoding: 'auto' };
    await eventually(async () =>
      expect(await backend.management('POST', '/queues/{vhost}/hookwell.dead/get', take)).toMatchObject([
        { payload: 'not a message' },
      ]),
    );
  });
});
