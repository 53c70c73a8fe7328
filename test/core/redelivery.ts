import { expect, test } from '@jest/globals';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { type Scene, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { heldAnswer } from './held-answer.js';
import { refusals } from './refusals.js';

const NO_RETRIES = { retryDelaysSeconds: [] };

const redeliver = ({ client }: Scene, input?: object) =>
  client.call('redeliver', { input }, 'count skippedCount');
const countOf = async (scene: Scene, input?: object) => (await redeliver(scene, input)).count;

export function redelivery(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  test("it starts the ladder again, keeps the webhook's id, and leaves other integrations alone", async () => {
    const scene = await setScene(gateway);
    const neighbour = await setScene(gateway, { tenant: scene.tenant });
    const receiver = await scene.subscribe({ retryDelaysSeconds: [0] }, 500);
    await neighbour.subscribe(NO_RETRIES, 500);
    const [eventId] = await scene.publish({});
    await Promise.all([scene.settled('FAILED', 1), neighbour.settled('FAILED', 1)]);

    expect(await countOf(scene)).toBe(1);
    expect(await scene.settled('FAILED', 1)).toMatchObject([{ attemptCount: 4 }]);
    expect(receiver.calls.map(({ headers }) => headers['webhook-id'])).toEqual(times(4, () => eventId));
    expect(await scene.failedStore()).toMatchObject({ count: 1 });
    expect(await neighbour.deliveries()).toMatchObject([{ status: 'FAILED', attemptCount: 1 }]);
  });

  test('each filter selects its part of the failed store', async () => {
    const [scene, second] = [await setScene(gateway), await setScene(gateway)];
    const grant = { tenant: second.tenant, eventTypes: ['*'], entityTypes: [] };
    await gateway.admin.must('grantSet', { integrationId: scene.integrationId, input: grant });
    const main = await scene.subscribe({ ...NO_RETRIES, eventTypes: ['main'] }, 500);
    const side = await scene.subscribe({ ...NO_RETRIES, eventTypes: ['side'] }, 500);
    const nextMoment = () => {
      clock.advance(2);
      return new Date(clock()).toISOString();
    };
    await scene.publish({ type: 'main', data: 'early' });
    const since = nextMoment();
    await scene.publish({ type: 'main', data: 'between' });
    const until = nextMoment();
    await scene.publish({ type: 'main', data: 'late' }, { type: 'side', data: 'side' });
    await second.publish({ type: 'main', data: 'second tenant' });
    await scene.settled('FAILED', 5);

    const resent: string[] = [];
    main.answer = side.answer = ({ json }) => (resent.push(json.data), 200);
    const inputs = [
      { since, until },
      { tenant: second.tenant },
      { webhookSubscriptionId: side.id },
      { since },
      {},
    ];
    for (const [index, input] of inputs.entries()) {
      expect(await countOf(scene, input)).toBe(1);
      await scene.settled('SUCCEEDED', index + 1);
    }
    expect(resent).toEqual(['between', 'second tenant', 'side', 'late', 'early']);
  });

  test('it brings forward what waits on the ladder, unless told not to', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [600] }, 500);
    await scene.publish({});
    await scene.settled('RETRYING', 1);
    receiver.answer = 200;

    expect(await countOf(scene, { includeRetrying: false })).toBe(0);
    expect(await countOf(scene)).toBe(1);
    expect(await scene.settled('SUCCEEDED', 1)).toMatchObject([{ attemptCount: 2, nextAttemptAt: null }]);
  });

  test('by id it also repeats a success; an unknown id refuses all, and an empty list selects nothing', async () => {
    const [scene, stranger] = [await setScene(gateway), await setScene(gateway)];
    await scene.subscribe(NO_RETRIES, ({ json }) => json.data);
    await scene.publish({ data: 200 }, { data: 500 });
    const [[{ id }]] = await Promise.all([scene.settled('SUCCEEDED', 1), scene.settled('FAILED', 1)]);

    expect(await countOf(scene, { deliveryIds: [] })).toBe(0);
    expect(refusals(await redeliver(scene, { deliveryIds: [id, 'nö'] }))).toEqual([
      'NOT_FOUND input.deliveryIds.1',
    ]);
    expect(refusals(await redeliver(stranger, { deliveryIds: [id] }))).toEqual([
      'NOT_FOUND input.deliveryIds.0',
    ]);
    expect(await countOf(scene, { deliveryIds: [id, id] })).toBe(1);
    await scene.settled('SUCCEEDED', 1);
    expect(await scene.deliveries()).toMatchObject([
      { status: 'FAILED', attemptCount: 1 },
      { status: 'SUCCEEDED', attemptCount: 2 },
    ]);
  });

  test('calls at once, for all and by id, send each delivery once', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(NO_RETRIES, 500);
    await scene.publish(...times(9, () => ({})));
    const deliveryIds = (await scene.settled('FAILED', 9)).map(({ id }) => id);
    const { answer, release } = heldAnswer(200);
    receiver.answer = answer;

    const counts = await Promise.all(times(8, (index) => countOf(scene, index % 2 ? { deliveryIds } : {})));
    release();
    expect(counts.reduce((sum, count) => sum + count)).toBe(9);
    await scene.settled('SUCCEEDED', 9);
    expect(receiver.calls).toHaveLength(18);
    expect(await scene.failedStore()).toMatchObject({ count: 0 });
  });

  test('more than 2,000 are queued in the background, once each, also by two calls at once', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({}, 410);
    await scene.publish({});
    await eventually(async () =>
      expect(await scene.client.call('webhookSubscription', { id: receiver.id }, 'status')).toEqual({
        status: 'AUTO_DISABLED',
      }),
    );
    for (let batch = 0; batch < 3; batch++) await scene.publish(...times(700, () => ({})));
    receiver.answer = 200;
    receiver.calls.length = 0;
    await scene.client.must('webhookSubscriptionEnable', { id: receiver.id });

    expect(await Promise.all([countOf(scene), countOf(scene)])).toContain(2101);
    await receiver.received(2101, 45_000);
    await scene.settled('PENDING', 0);
    expect(await scene.failedStore()).toMatchObject({ count: 0 });
    expect(receiver.calls).toHaveLength(2101);
    expect(new Set(receiver.calls.map(({ headers }) => headers['webhook-id'])).size).toBe(2101);
  });

  test("it leaves a disabled subscription's deliveries where they are, and says so", async () => {
    const scene = await setScene(gateway);
    const [active, disabled] = [
      await scene.subscribe(NO_RETRIES, 500),
      await scene.subscribe(NO_RETRIES, 500),
    ];
    await scene.publish({});
    await scene.settled('FAILED', 2);
    await scene.client.must('webhookSubscriptionDisable', { id: disabled.id });
    active.answer = 200;

    expect(await redeliver(scene)).toEqual({
      count: 1,
      skippedCount: 1,
      userErrors: [
        { code: 'INVALID', field: null, message: expect.stringContaining(`${disabled.id} is disabled`) },
      ],
    });
    const [left] = await scene.settled('FAILED', 1);
    expect(refusals(await redeliver(scene, { webhookSubscriptionId: disabled.id }))).toEqual([
      'INVALID input.webhookSubscriptionId',
    ]);
    expect(refusals(await redeliver(scene, { deliveryIds: [left.id] }))).toEqual([
      'INVALID input.deliveryIds.0',
    ]);
    expect(await scene.deliveries({ webhookSubscriptionId: disabled.id })).toEqual([left]);
  });

  test('bad input is refused with its path', async () => {
    const scene = await setScene(gateway);
    const foreign = await (await setScene(gateway)).subscribe();
    const answers = await Promise.all([
      gateway.admin.call('redeliver'),
      gateway.admin.call('redeliver', { input: { integrationId: 'nobody' } }),
      redeliver(scene, { webhookSubscriptionId: foreign.id }),
      redeliver(scene, { tenant: 'elsewhere' }),
      redeliver(scene, { since: '2026-01-02T00:00:00Z', until: '2026-01-01T00:00:00Z' }),
      redeliver(scene, { deliveryIds: times(1001, String) }),
    ]);
    expect(answers.flatMap(refusals)).toEqual([
      'INVALID input.integrationId',
      'NOT_FOUND input.integrationId',
      'NOT_FOUND input.webhookSubscriptionId',
      'NOT_GRANTED input.tenant',
      'INVALID input.until',
      'TOO_LARGE input.deliveryIds',
    ]);
  });
}
