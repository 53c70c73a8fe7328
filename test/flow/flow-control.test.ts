import { describe, expect, test } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { movableClock, useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { slowAnswer } from './slow-answer.js';

describe.each(MODES)('on %s', (mode) => {
  const clock = movableClock();
  const gateway = useGateway(mode, { clock });
  const circuitOf = async (id: string) =>
    (await gateway.admin.call('webhookSubscription', { id }, 'circuitOpenedAt')).circuitOpenedAt;

  test('maxConcurrency is reached and not passed, and waiting uses no attempt', async () => {
    const scene = await setScene(gateway);
    const answer = slowAnswer(100);
    await scene.subscribe({ maxConcurrency: 3, retryDelaysSeconds: [] }, answer);
    await scene.publish(...times(20, (index) => invoiceEvent(index)));

    const deliveries = await scene.settled('SUCCEEDED', 20);
    expect(answer.mostAtOnce).toBe(3);
    expect(deliveries.map(({ attemptCount }) => attemptCount)).toEqual(times(20, () => 1));
  });

  test('rateLimitPerSecond spaces calls out, also those of separate publishes', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ rateLimitPerSecond: 10, retryDelaysSeconds: [] });
    const start = Date.now();
    for (let index = 0; index < 5; index++) {
      await scene.publish(invoiceEvent(index));
      await receiver.received(index + 1);
    }
    await scene.publish(...times(10, (index) => invoiceEvent(index)));

    await scene.settled('SUCCEEDED', 15);
    receiver.calls.forEach(({ at }, index) => expect(at - start).toBeGreaterThanOrEqual(index * 100 - 5));
  });

  test('an open circuit sends single probes, and a success brings everything forward', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(
      { circuitBreaker: true, maxConcurrency: 1, retryDelaysSeconds: [3600] },
      503,
    );
    await scene.publish(...times(12, (index) => invoiceEvent(index)));
    await eventually(async () => expect(await circuitOf(receiver.id)).not.toBeNull());
    expect(receiver.calls).toHaveLength(5);

    clock.advance(5000);
    await scene.settled('RETRYING', 6);
    expect(receiver.calls).toHaveLength(6);

    receiver.answer = 200;
    clock.advance(5000);
    await scene.settled('SUCCEEDED', 12);
    expect(receiver.calls).toHaveLength(18);
    expect(await circuitOf(receiver.id)).toBeNull();
  });

  test('a circuit probes with what waits on the ladder, and a failed probe uses no rung', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ circuitBreaker: true, retryDelaysSeconds: [3600] }, 503);
    await scene.publish(...times(5, (index) => invoiceEvent(index)));
    await eventually(async () => expect(await circuitOf(receiver.id)).not.toBeNull());

    clock.advance(5000);
    await eventually(async () =>
      expect((await scene.deliveries()).map(({ attemptCount }) => attemptCount)).toContain(2),
    );
    await scene.settled('RETRYING', 5);

    receiver.answer = 200;
    clock.advance(5000);
    await scene.settled('SUCCEEDED', 5);
  });

  test('refusals from a live receiver do not open the circuit', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(
      { circuitBreaker: true, maxConcurrency: 1, retryDelaysSeconds: [] },
      422,
    );
    await scene.publish(...times(8, (index) => invoiceEvent(index)));
    await scene.settled('FAILED', 8);
    expect(await circuitOf(receiver.id)).toBeNull();
  });

  test('a circuit that stays open for a day disables the subscription, and its backlog is kept', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(
      { circuitBreaker: true, maxConcurrency: 1, retryDelaysSeconds: [604_800] },
      503,
    );
    await scene.publish(...times(9, (index) => invoiceEvent(index)));
    await eventually(async () => expect(await circuitOf(receiver.id)).not.toBeNull());

    clock.advance(25 * 3600_000);
    await scene.settled('FAILED', 9);
    expect(await scene.client.call('webhookSubscription', { id: receiver.id }, 'status')).toEqual({
      status: 'AUTO_DISABLED',
    });

    receiver.answer = 200;
    await scene.client.must('webhookSubscriptionEnable', { id: receiver.id });
    await scene.client.must('redeliver');
    await scene.settled('SUCCEEDED', 9);
  });

  test('a circuit with nothing to probe closes, and a quiet day disables nothing', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(
      { circuitBreaker: true, maxConcurrency: 1, retryDelaysSeconds: [] },
      503,
    );
    await scene.publish(...times(5, (index) => invoiceEvent(index)));
    await scene.settled('FAILED', 5);
    await eventually(async () => expect(await circuitOf(receiver.id)).not.toBeNull());

    clock.advance(25 * 3600_000);
    await eventually(async () => expect(await circuitOf(receiver.id)).toBeNull());
    receiver.answer = 200;
    await scene.publish(invoiceEvent('later'));
    await scene.settled('SUCCEEDED', 1);
  });

  test('a closing circuit neither restarts nor uses up the ladder of a delivery that always fails', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(
      { circuitBreaker: true, retryDelaysSeconds: [0, 0, 0, 0, 3600] },
      ({ json }) => (json.data.id === 'bad' ? 500 : 200),
    );
    await scene.publish(invoiceEvent('bad'));
    await eventually(async () =>
      expect((await scene.deliveries())[0].attemptCount).toBeGreaterThanOrEqual(5),
    );
    await eventually(async () => expect(await circuitOf(receiver.id)).not.toBeNull());

    const [{ id, nextAttemptAt }] = await scene.deliveries();

    await scene.publish(invoiceEvent('good'));
    clock.advance(5000);
    await scene.settled('SUCCEEDED', 1);
    const callsUntilGood = receiver.calls.findIndex(({ json }) => json.data.id === 'good');
    await eventually(async () =>
      expect(await scene.client.call('delivery', { id }, 'status attemptCount nextAttemptAt')).toEqual({
        status: 'RETRYING',
        attemptCount: callsUntilGood + 1,
        nextAttemptAt,
      }),
    );

    // Far enough for the sweep, because the broker goes by the real time.
    clock.advance(2 * 3600_000);
    await scene.settled('FAILED', 1);
  });

  test('a receiver that hangs delays only itself, and holds few connections', async () => {
    const scene = await setScene(gateway);
    const hanging = await scene.subscribe({ timeoutSeconds: 60, retryDelaysSeconds: [] }, () => undefined);
    const healthy = await scene.subscribe();
    await scene.publish(...times(300, (index) => invoiceEvent(index)));

    await healthy.received(300);
    expect(hanging.calls).toHaveLength(8);
    await scene.client.must('webhookSubscriptionDelete', { id: hanging.id });
  });

  test('limits out of range are refused by name', async () => {
    const { client } = await setScene(gateway);
    const input = {
      url: 'http://127.0.0.1:1/',
      eventTypes: ['*'],
      maxConcurrency: 0,
      rateLimitPerSecond: -1,
      coalesceSeconds: 5,
    };
    const { userErrors } = await client.call('webhookSubscriptionCreate', { input });
    expect(userErrors.map(({ field }: any) => field[1])).toEqual([
      'maxConcurrency',
      'rateLimitPerSecond',
      'coalesceSeconds',
    ]);
  });
});
