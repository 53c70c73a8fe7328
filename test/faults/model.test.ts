import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MODES } from '../support/backend.js';
import { movableClock, type TestGateway, useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { Model } from './model.js';

const SEED = Number(process.env.HOOKWELL_TEST_SEED ?? 1);
const TICK_MS = 13 * 3600 * 1000;
const RECEIVERS = 4;
const TICKS = 5;

const clock = movableClock();
// Only the failed store may forget.
const env = Object.fromEntries(
  ['DELIVERY', 'EVENT', 'TOMBSTONE'].map((kind) => [`HOOKWELL_${kind}_RETENTION`, '3650d']),
);
const gateways = MODES.map((mode) => useGateway(mode, { clock, env }));

const STEP = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      kind: fc.constant('publish'),
      entityId: fc.constantFrom('a', 'b', 'c', 'd'),
      change: fc.constantFrom('CREATE', 'UPDATE', 'UPDATE', 'DELETE'),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constant('receiver'), isUp: fc.constantFrom(false, false, true) }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('redeliver'), includeRetrying: fc.boolean() }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('resync'), first: fc.integer({ min: 1, max: 3 }) }) },
);

/** Each receiver's steps before each tick. They share their ticks, because each one waits for the sweep. */
const STORY = fc.array(
  fc.array(fc.array(STEP, { maxLength: 8 }), { minLength: RECEIVERS, maxLength: RECEIVERS }),
  { minLength: TICKS, maxLength: TICKS },
);

/** A receiver on one gateway, with its copy of the entities and the model of what it should see. */
async function joinGateway(gateway: TestGateway, reached: Set<string>) {
  const model = new Model();
  const scene = await setScene(gateway);
  // This profile never disables a subscription by itself.
  const fields = { profile: 'PLAIN_HMAC', secret: 'a shared secret', retryDelaysSeconds: [3600] };
  const receiver = await scene.subscribe(fields, () => (model.isReceiverUp ? 200 : 503));
  const copy = new Map<string, number>();
  let after: string | undefined;

  async function resyncOnePage(first: number) {
    const { tenant, client } = scene;
    const page = await client.call(
      'resync',
      { tenant, first, after },
      'entities { id deleted data } cursor hasMore',
    );
    for (const { id, deleted, data } of page.entities) {
      if (deleted) copy.delete(id);
      else copy.set(id, data.number);
    }
    after = page.cursor;
    if (page.hasMore) return;
    expect(copy).toEqual(model.entities);
    await client.must('resyncAcknowledge', { tenant, cursor: after });
    if (model.discardedCount > 0) reached.add('resync after a loss');
    model.discardedCount = 0;
  }

  async function take(step: any) {
    if (step.kind === 'receiver') model.isReceiverUp = step.isUp;
    if (step.kind === 'tick') model.tick();
    if (step.kind === 'resync') await resyncOnePage(step.first);
    if (step.kind === 'publish') {
      const number = model.deliveries.length;
      model.publish(step.entityId, step.change === 'DELETE');
      await scene.publish(invoiceEvent(step.entityId, step.change, { number }));
    }
    if (step.kind === 'redeliver') {
      if (model.withStatus('FAILED').length > 0) reached.add('redeliver from the failed store');
      const count = model.redeliver(step.includeRetrying);
      const input = { includeRetrying: step.includeRetrying };
      expect(await scene.client.must('redeliver', { input }, 'count')).toMatchObject({ count });
    }
    await eventually(agreesWithModel);
  }

  async function agreesWithModel() {
    const stored = (await scene.deliveries()).sort((a, b) => a.event.data.number - b.event.data.number);
    const callsOf = (number: number) =>
      receiver.calls.filter(({ text }) => text.includes(`{"number":${number}}`));
    expect(
      stored.map(({ status, attemptCount }, number) => [status, attemptCount, callsOf(number).length]),
    ).toEqual(model.deliveries.map(({ status, calls }) => [status, calls, calls]));
    expect(await scene.failedStore()).toMatchObject({
      count: model.withStatus('FAILED').length,
      discardedCount: model.discardedCount,
      resyncRequired: model.discardedCount > 0,
    });
  }

  await take({ kind: 'receiver', isUp: false });
  return take;
}

test('any order of publish, fail, redeliver, expire and resync ends as the model says', async () => {
  const reached = new Set<string>();
  const agrees = fc.asyncProperty(STORY, async (story) => {
    const receivers = await Promise.all(
      gateways.flatMap((gateway) => times(RECEIVERS, () => joinGateway(gateway, reached))),
    );
    for (const stepsOf of story) {
      await Promise.all(
        receivers.map(async (take, index) => {
          for (const step of stepsOf[index % RECEIVERS]) await take(step);
        }),
      );
      clock.advance(TICK_MS);
      await Promise.all(receivers.map((take) => take({ kind: 'tick' })));
    }
  });
  // Each try at shrinking would wait for a time-out.
  await fc.assert(agrees, { seed: SEED, numRuns: 1, endOnFailure: true, unbiased: true });
  expect([...reached].sort()).toEqual(['redeliver from the failed store', 'resync after a loss']);
}, 120_000);
