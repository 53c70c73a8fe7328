import { expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { type Call, startReceiver } from '../support/receiver.js';
import { invoiceEvent, type Scene, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { heldAnswer } from './held-answer.js';
import { refusals } from './refusals.js';
import { walkPages } from './walk-pages.js';

const ATTEMPT = 'testAttempt { succeeded responseStatus }';

function isSignedWith(secret: string, { text, headers }: Call) {
  const time = new Date(Number(headers['webhook-timestamp']) * 1000);
  return headers['webhook-signature']
    .split(' ')
    .includes(new Webhook(secret).sign(headers['webhook-id'], time, text));
}

const reachesStatus = ({ client }: Scene, id: string, status: string) =>
  eventually(async () => {
    const subscription = await client.call('webhookSubscription', { id }, 'status statusReason');
    expect(subscription.status).toBe(status);
    return subscription;
  });

export function subscriptions(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  test('is created although its test call fails, and can be tested again while disabled', async () => {
    const scene = await setScene(gateway);
    const receiver = await startReceiver(410);
    const created = await scene.client.must(
      'webhookSubscriptionCreate',
      { input: { url: receiver.url, eventTypes: ['*'] } },
      `secret ${ATTEMPT} webhookSubscription { id status }`,
    );
    const { id, status } = created.webhookSubscription;
    expect([status, created.testAttempt]).toEqual(['ACTIVE', { succeeded: false, responseStatus: 410 }]);

    receiver.answer = 204;
    await scene.client.must('webhookSubscriptionDisable', { id });
    expect(await scene.client.must('webhookSubscriptionTest', { id }, `secret ${ATTEMPT}`)).toMatchObject({
      secret: null,
      testAttempt: { succeeded: true, responseStatus: 204 },
    });
    expect(receiver.calls.map((call) => [call.json.type, isSignedWith(created.secret, call)])).toEqual(
      times(2, () => ['webhook.test', true]),
    );
    expect(await scene.deliveries()).toEqual([]);
  });

  test.each([
    [{ url: 'not a url' }, 'INVALID input.url'],
    [{ eventTypes: [] }, 'INVALID input.eventTypes'],
    [{ eventTypes: ['invoice.*', 'order.*'] }, 'NOT_GRANTED input.eventTypes.1'],
    [{ tenants: ['elsewhere'] }, 'NOT_GRANTED input.tenants.0'],
    [{ retryDelaysSeconds: [1, -1] }, 'INVALID input.retryDelaysSeconds.1'],
    [{ secret: 'short' }, 'INVALID input.secret'],
  ])('with %j is refused, and nothing is stored or sent', async (fields, refusal) => {
    const { client } = await setScene(gateway, { eventTypes: ['invoice.*'] });
    const { url, calls } = await startReceiver();
    const answer = await client.call('webhookSubscriptionCreate', {
      input: { url, eventTypes: ['*'], ...fields },
    });
    expect(refusals(answer)).toEqual([refusal]);
    expect(await walkPages(client, 'webhookSubscriptions', {})).toEqual([[]]);
    expect(calls).toEqual([]);
  });

  test('keeps what an update leaves out, resets what it sets to null, and loses no concurrent update', async () => {
    const scene = await setScene(gateway);
    const { id } = await scene.subscribe({ name: 'Old', description: 'Kept', timeoutSeconds: 3 });
    const updates = [{ name: 'New' }, { timeoutSeconds: null }, { method: 'PUT' }, { payloadMode: 'THIN' }];
    await Promise.all(updates.map((input) => scene.client.must('webhookSubscriptionUpdate', { id, input })));
    expect(
      await scene.client.call(
        'webhookSubscription',
        { id },
        'name description timeoutSeconds method payloadMode',
      ),
    ).toEqual({ name: 'New', description: 'Kept', timeoutSeconds: 15, method: 'PUT', payloadMode: 'THIN' });
  });

  test('signs with both secrets after a rotation, until the grace ends', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe();
    const { secret } = await scene.client.must(
      'webhookSubscriptionRotateSecret',
      { id: receiver.id, graceSeconds: 600 },
      'secret',
    );
    await scene.publish({});
    await scene.settled('SUCCEEDED', 1);
    clock.advance(600_000);
    await scene.publish({});
    const signers = (await receiver.received(2)).map((call) =>
      [receiver.secret, secret].map((each) => isSignedWith(each, call)),
    );
    expect(signers).toEqual([
      [true, true],
      [false, true],
    ]);
  });

  test('that its owner disables keeps what waited, and asks for a resync only if it misses events', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ eventTypes: ['invoice.*'], retryDelaysSeconds: [600] }, 500);
    const { id } = receiver;
    await scene.publish(invoiceEvent(1));
    await scene.settled('RETRYING', 1);

    await scene.client.must('webhookSubscriptionDisable', { id });
    expect(await scene.settled('FAILED', 1)).toMatchObject([
      { statusReason: expect.stringContaining('disabled') },
    ]);
    await scene.publish({ type: 'order.placed' });
    expect(await scene.failedStore()).toMatchObject({ count: 1, resyncRequired: false });
    await scene.publish(invoiceEvent(2));
    expect(await scene.failedStore()).toMatchObject({ count: 1, discardedCount: 0, resyncRequired: true });

    receiver.answer = 200;
    await scene.client.must('webhookSubscriptionEnable', { id });
    await scene.publish(invoiceEvent(3));
    await scene.settled('SUCCEEDED', 1);
    expect(receiver.calls.map(({ json }) => json.entity.id)).toEqual(['1', '3']);
  });

  test('that is disabled during a failing call does not go on to retry it', async () => {
    const scene = await setScene(gateway);
    const { answer, release } = heldAnswer(500);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [600] }, answer);
    await scene.publish({});
    await receiver.received(1);
    await scene.client.must('webhookSubscriptionDisable', { id: receiver.id });
    release();
    expect(await scene.settled('FAILED', 1)).toMatchObject([{ attemptCount: 1 }]);
  });

  test('is disabled by a 410 and goes on collecting, so enable and redeliver restore everything', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({}, 410);
    const ids = await scene.publish({});
    expect((await reachesStatus(scene, receiver.id, 'AUTO_DISABLED')).statusReason).toContain('410');
    ids.push(...(await scene.publish({}, {})));
    expect(await scene.failedStore()).toMatchObject({ count: 3, resyncRequired: false });

    receiver.answer = 200;
    await scene.client.must('webhookSubscriptionEnable', { id: receiver.id });
    await scene.client.must('redeliver');
    await scene.settled('SUCCEEDED', 3);
    expect(
      receiver.calls
        .slice(1)
        .map(({ headers }) => headers['webhook-id'])
        .sort(),
    ).toEqual(ids.sort());
  });

  test('is disabled by ten failed deliveries in a row; a success or enabling starts the count again', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [] }, ({ json }) => json.data);
    let failed = 0;
    const fail = async (count: number) => {
      await scene.publish(...times(count, () => ({ data: 500 })));
      await scene.settled('FAILED', (failed += count));
    };

    await fail(9);
    await scene.publish({ data: 200 });
    await scene.settled('SUCCEEDED', 1);
    await fail(9);
    await fail(1);
    await reachesStatus(scene, receiver.id, 'AUTO_DISABLED');
    expect(receiver.calls).toHaveLength(20);

    await scene.client.must('webhookSubscriptionEnable', { id: receiver.id });
    await fail(1);
    await scene.publish({ data: 200 });
    await scene.settled('SUCCEEDED', 2);
  });

  test('that is deleted cancels its deliveries, keeps its history and cannot come back', async () => {
    const scene = await setScene(gateway);
    const { client } = scene;
    const subscriptions = [
      await scene.subscribe({ retryDelaysSeconds: [] }, 500),
      await scene.subscribe({ retryDelaysSeconds: [600] }, 500),
    ].map(({ id }) => ({ id }));
    await scene.publish({});
    await Promise.all([scene.settled('FAILED', 1), scene.settled('RETRYING', 1)]);

    for (const { id } of subscriptions) await client.must('webhookSubscriptionDelete', { id });
    await scene.publish({});
    const cancelled = {
      statusReason: 'The subscription was deleted.',
      attempts: [{ responseStatus: 500 }],
    };
    expect(await scene.settled('CANCELLED', 2)).toMatchObject([cancelled, cancelled]);
    expect(await scene.deliveries()).toHaveLength(2);
    expect(await scene.failedStore()).toMatchObject({ count: 0, resyncRequired: false });
    expect(await walkPages(client, 'webhookSubscriptions', {})).toEqual([[]]);
    expect(
      (await walkPages(client, 'webhookSubscriptions', { includeDeleted: true, first: 1 })).flat(),
    ).toEqual(subscriptions);
    for (const action of ['Enable', 'Disable', 'Test', 'RotateSecret'])
      expect(refusals(await client.call(`webhookSubscription${action}`, subscriptions[0]))).toEqual([
        'INVALID id',
      ]);
  });
}
