import { expect, test } from '@jest/globals';
import type { Client } from '../support/client.js';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const HOUR = 3_600_000;
const COUNTS = 'succeeded failedAttempts failed';
const NOTHING = { succeeded: 0, failedAttempts: 0, failed: 0 };

const totalOf = async (client: Client, args: object = {}) =>
  (await client.call('deliveryStatistics', args, `total { ${COUNTS} }`)).total;

export function statisticsTests(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  // First, because it reads the whole gateway's figures.
  test('the figures are those of the attempts, for a subscription, an integration and the gateway', async () => {
    const [scene, other] = [await setScene(gateway), await setScene(gateway)];
    await scene.subscribe();
    await scene.subscribe({ eventTypes: ['job.n0'], retryDelaysSeconds: [86_400] }, 500);
    const failing = await scene.subscribe({ eventTypes: ['job.n0', 'job.n1'], retryDelaysSeconds: [] }, 500);
    await other.subscribe();
    await scene.client.must('webhookSubscriptionTest', { id: failing.id });
    await scene.publish(...times(4, (index) => ({ type: `job.n${index}` })));
    await other.publish({});

    await eventually(async () =>
      expect(await totalOf(gateway.admin)).toEqual({ succeeded: 5, failedAttempts: 3, failed: 2 }),
    );
    const own = { succeeded: 4, failedAttempts: 3, failed: 2 };
    expect(await totalOf(scene.client)).toEqual(own);
    expect(await totalOf(gateway.admin, { integrationId: scene.integrationId })).toEqual(own);
    expect(await totalOf(scene.client, { webhookSubscriptionId: failing.id })).toEqual({
      succeeded: 0,
      failedAttempts: 2,
      failed: 2,
    });

    const { nodes } = await scene.client.call('deliveries', {}, 'nodes { attempts { durationMs } }');
    const durations = nodes.flatMap(({ attempts }) => attempts.map(({ durationMs }) => durationMs));
    const selection = 'pendingCount retryingCount total { averageDurationMs maxDurationMs }';
    expect(await scene.client.call('deliveryStatistics', {}, selection)).toEqual({
      pendingCount: 0,
      retryingCount: 1,
      total: {
        averageDurationMs: durations.reduce((sum, each) => sum + each) / 7,
        maxDurationMs: Math.max(...durations),
      },
    });
    expect(await other.client.call('deliveryStatistics', {}, 'retryingCount')).toEqual({ retryingCount: 0 });
  });

  test('an attempt counts in the interval in which it ends, and is pending until then', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe();
    clock.advance(HOUR - (clock() % HOUR));
    const start = Math.floor(clock() / HOUR) * HOUR;
    await scene.publish({}, {});
    await eventually(async () => expect((await totalOf(scene.client)).succeeded).toBe(2));

    clock.advance(2 * HOUR);
    let release: (status: number) => void;
    receiver.answer = () => new Promise((resolve) => (release = resolve));
    await scene.publish({});
    await receiver.received(3);
    expect(await scene.client.call('deliveryStatistics', {}, 'pendingCount')).toEqual({ pendingCount: 1 });
    release!(200);
    await eventually(async () => expect((await totalOf(scene.client)).succeeded).toBe(3));

    const at = (hours: number) => new Date(start + hours * HOUR).toISOString();
    const selection = `intervals { startsAt averageDurationMs ${COUNTS} }`;
    expect((await scene.client.call('deliveryStatistics', { since: at(0.5) }, selection)).intervals).toEqual([
      { ...NOTHING, startsAt: at(0), succeeded: 2, averageDurationMs: expect.any(Number) },
      { ...NOTHING, startsAt: at(1), averageDurationMs: null },
      { ...NOTHING, startsAt: at(2), succeeded: 1, averageDurationMs: expect.any(Number) },
    ]);
    expect(await totalOf(scene.client, { since: at(1), until: at(2) })).toEqual(NOTHING);
  });

  test.each([
    [{ intervalSeconds: 90 }, 'whole number of minutes'],
    [{ intervalSeconds: 60 }, '500 intervals'],
    [{ since: '2030-01-02T00:00:00Z', until: '2030-01-01T00:00:00Z' }, '`since` before `until`'],
    [{ integrationId: 'nobody' }, 'no such integration'],
  ])('%j is refused', async (args, message) => {
    await expect(totalOf(gateway.admin, args)).rejects.toThrow(message);
  });
}
