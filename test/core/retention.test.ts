import { describe, expect, test } from '@jest/globals';
import { HOUR, MINUTE } from '../../src/model/clock.js';
import { MODES } from '../support/backend.js';
import { movableClock, useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { refusals } from './refusals.js';

const CAPACITY = 100;
const env = {
  HOOKWELL_EVENT_RETENTION: '1h',
  HOOKWELL_DELIVERY_RETENTION: '2h',
  HOOKWELL_TOMBSTONE_RETENTION: '3h',
  HOOKWELL_IDEMPOTENCY_RETENTION: '4h',
  HOOKWELL_AUDIT_RETENTION: '5h',
  HOOKWELL_FAILED_RETENTION: '6h',
  HOOKWELL_FAILED_CAPACITY: String(CAPACITY),
};

describe.each(MODES)('on %s', (mode) => {
  const clock = movableClock();
  const gateway = useGateway(mode, { env, clock });

  /** A receiver that is gone: every later event goes straight to the failed store, in order. */
  async function sceneWithFailures(count: number) {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({}, 410);
    const ids = await scene.publish({});
    await eventually(async () =>
      expect(await scene.client.call('webhookSubscription', { id: receiver.id }, 'status')).toEqual({
        status: 'AUTO_DISABLED',
      }),
    );
    if (count > 1) ids.push(...(await scene.publish(...times(count - 1, () => ({})))));
    return { ...scene, receiver, ids };
  }

  test('each setting removes its own kind of record, and nothing that is still needed', async () => {
    const scene = await setScene(gateway);
    const { client, tenant, integrationId } = scene;
    await scene.subscribe({ eventTypes: ['sent'] });
    const failing = await scene.subscribe({ eventTypes: ['failed'], retryDelaysSeconds: [] }, 500);
    const waiting = await scene.subscribe({ eventTypes: ['waiting'], retryDelaysSeconds: [604_800] }, 500);
    const keyed = { idempotencyKey: 'k' };
    const [unheard, sent, keyedId] = await scene.publish(
      invoiceEvent('live', 'CREATE', 'state'),
      { type: 'sent' },
      keyed,
      invoiceEvent('deleted', 'DELETE'),
      invoiceEvent('deletion failed', 'DELETE', 'failed data', { type: 'failed' }),
      invoiceEvent('deletion waits', 'DELETE', 'waiting data', { type: 'waiting' }),
    );
    const [[succeeded]] = await Promise.all(
      ['SUCCEEDED', 'FAILED', 'RETRYING'].map((status) => scene.settled(status, 1)),
    );

    const invoices = (...ids: string[]) =>
      client.call('entities', { tenant, type: 'invoice', ids }, 'deleted data');
    const probes: Record<string, () => Promise<unknown>> = {
      'event without deliveries': () => client.call('event', { id: unheard }, 'id'),
      'finished delivery': () => client.call('delivery', { id: succeeded.id }, 'id'),
      'its event': () => client.call('event', { id: sent }, 'id'),
      tombstone: async () => (await invoices('deleted'))[0],
      'idempotency key': async () => (await scene.publish(keyed))[0] === keyedId,
      'audit entries': async () =>
        (await gateway.admin.call('auditLog', { integrationId }, 'nodes { id }')).nodes[0],
    };
    let expected = Object.keys(probes);
    const anHourLaterLoses = async (...gone: string[]) => {
      clock.advance(HOUR + MINUTE);
      expected = expected.filter((name) => !gone.includes(name));
      await eventually(async () => {
        const found = await Promise.all(Object.values(probes).map((probe) => probe()));
        expect(Object.keys(probes).filter((_, index) => found[index])).toEqual(expected);
      });
    };
    await anHourLaterLoses('event without deliveries');
    await anHourLaterLoses('finished delivery', 'its event');
    await anHourLaterLoses('tombstone');
    await anHourLaterLoses('idempotency key');
    await anHourLaterLoses('audit entries');

    const tombstone = { deleted: true, data: null };
    expect(await invoices('live', 'deletion failed', 'deletion waits')).toEqual([
      { deleted: false, data: 'state' },
      tombstone,
      tombstone,
    ]);
    failing.answer = waiting.answer = 200;
    await client.must('redeliver');
    expect(await scene.settled('SUCCEEDED', 2)).toMatchObject(
      times(2, () => ({ attempts: [{ number: 1 }, { number: 2 }] })),
    );
    expect([failing, waiting].map(({ calls }) => calls[1].json.data)).toEqual([
      'failed data',
      'waiting data',
    ]);
  });

  test('what expires in the failed store is counted, asks for a resync, and is never sent again', async () => {
    const scene = await sceneWithFailures(2);
    const { client, receiver } = scene;
    const [{ id, retainedUntil }] = await scene.settled('FAILED', 2);
    expect(await scene.failedStore()).toMatchObject({
      count: 2,
      capacity: CAPACITY,
      retentionSeconds: 21_600,
    });
    receiver.answer = 200;
    await client.must('webhookSubscriptionEnable', { id: receiver.id });

    clock.advance(Date.parse(retainedUntil) - clock());
    expect(await client.must('redeliver', {}, 'count')).toMatchObject({ count: 0 });
    const byId = () => client.call('redeliver', { input: { deliveryIds: [id] } }).then(refusals);
    expect(await byId()).toEqual(['INVALID input.deliveryIds.0']);

    const expired = { statusReason: expect.stringContaining('expired'), retainedUntil: null };
    expect(await scene.settled('DISCARDED', 2)).toMatchObject([expired, expired]);
    expect(await byId()).toEqual(['INVALID input.deliveryIds.0']);
    expect(await scene.failedStore()).toMatchObject({
      count: 0,
      discardedCount: 2,
      resyncRequired: true,
      tenantsRequiringResync: [scene.tenant],
    });
    expect(receiver.calls).toHaveLength(1);
  });

  test('failing again after a redelivery starts the retention anew', async () => {
    const scene = await sceneWithFailures(1);
    const [first] = await scene.settled('FAILED', 1);
    clock.advance(HOUR);
    await scene.client.must('webhookSubscriptionEnable', { id: scene.receiver.id });
    await scene.client.must('redeliver');
    const [second] = await scene.settled('FAILED', 1);
    expect(Date.parse(second.retainedUntil) - Date.parse(first.retainedUntil)).toBeGreaterThanOrEqual(HOUR);
  });

  test("overflow discards the oldest, and no other integration's", async () => {
    const neighbour = await sceneWithFailures(CAPACITY);
    const scene = await sceneWithFailures(CAPACITY + 7);

    const discarded = await scene.settled('DISCARDED', 7);
    expect(discarded.map(({ event }) => event.id).reverse()).toEqual(scene.ids.slice(0, 7));
    expect(discarded[0].statusReason).toContain('overflowed');
    expect(await scene.failedStore()).toMatchObject({
      count: CAPACITY,
      discardedCount: 7,
      resyncRequired: true,
    });
    expect(await neighbour.failedStore()).toMatchObject({ count: CAPACITY, resyncRequired: false });
  });

  test('a store that keeps overflowing still drops all that has expired at once', async () => {
    const scene = await sceneWithFailures(CAPACITY);
    await scene.publish({});
    clock.advance(6 * HOUR);
    const { count } = await eventually(async () => {
      await scene.publish({});
      const store = await scene.failedStore();
      expect(store.discardedCount).toBeGreaterThanOrEqual(CAPACITY);
      return store;
    });
    expect(count).toBeLessThan(CAPACITY);
  });
});
