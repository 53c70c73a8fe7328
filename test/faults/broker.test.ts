import { expect, test } from '@jest/globals';
import { startInProcess } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { readiness, useProxiedGateway } from './behind-proxy.js';

const rig = useProxiedGateway('HOOKWELL_AMQP_URL');

const sendToWorkers = (payload: string) =>
  rig.backend.management('POST', '/exchanges/{vhost}/hookwell.deliver/publish', {
    routing_key: '',
    properties: {},
    payload,
    payload_encoding: 'string',
  });

/** Takes so many messages out of `hookwell.dead`. */
async function takeParked(count: number) {
  const payloads: string[] = [];
  const request = { count: 100, ackmode: 'ack_requeue_false', encoding: 'auto' };
  await eventually(async () => {
    const messages = await rig.backend.management('POST', '/queues/{vhost}/hookwell.dead/get', request);
    payloads.push(...messages.map(({ payload }: any) => payload));
    expect(payloads).toHaveLength(count);
  });
  return payloads;
}

/** Messages are handled in order, so those before it are done once this one is parked. */
async function messagesAreHandled() {
  await sendToWorkers('marker');
  expect(await takeParked(1)).toEqual(['marker']);
}

test('with the broker down, an API process starts and accepts, and a worker delivers', async () => {
  const scene = await setScene(rig.gateway);
  const receiver = await scene.subscribe();
  rig.proxy.cut();
  const api = await startInProcess(rig.backend, { env: rig.env, role: 'api' });
  try {
    expect(await readiness(api)).toMatchObject({ httpStatus: 200, status: 'degraded', broker: 'down' });
    const event = { tenant: scene.tenant, type: 'invoice.updated' };
    const { events } = await api.admin.must('publish', { events: [event] }, 'events { id }');
    const [call] = await receiver.received(1);
    expect(call.headers['webhook-id']).toBe(events[0].id);

    await rig.proxy.restore();
    await eventually(async () => expect(await readiness(api)).toMatchObject({ status: 'ready' }));
  } finally {
    await api.stop();
  }
});

test('garbage is parked unchanged in hookwell.dead', async () => {
  const garbage = [
    '',
    'not JSON',
    'null',
    '{"v":2,"wake":[]}',
    `{"v":1,"wake":["' OR 1=1"]}`,
    '{"v":1,"deliveryId":7}',
    '['.repeat(50_000),
  ];
  for (const payload of garbage) await sendToWorkers(payload);
  expect((await takeParked(garbage.length)).sort()).toEqual(garbage.sort());
});

test('a message that comes early, twice or late makes no call of its own', async () => {
  const scene = await setScene(rig.gateway);
  const receiver = await scene.subscribe({ retryDelaysSeconds: [3600] }, 503);
  await scene.publish({});
  const [{ id: deliveryId, nextAttemptAt }] = await scene.settled('RETRYING', 1);
  const retry = JSON.stringify({ v: 1, deliveryId, subscriptionId: receiver.id, attempt: 2, dueAt: 0 });
  const wake = JSON.stringify({ v: 1, wake: [receiver.id, receiver.id, crypto.randomUUID()] });
  const sendRepeatedly = async () => {
    await Promise.all([retry, retry, wake, retry, wake].map(sendToWorkers));
    await messagesAreHandled();
  };

  await sendRepeatedly();
  expect(await scene.deliveries()).toMatchObject([{ status: 'RETRYING', attemptCount: 1 }]);

  // The hour passes, and the second call stays open while more copies come.
  let answer!: (status: number) => void;
  const answered = new Promise<number>((resolve) => (answer = resolve));
  receiver.answer = () => answered;
  rig.clock.advance(Date.parse(nextAttemptAt) - rig.clock());
  await sendRepeatedly();
  await receiver.received(2);
  await sendRepeatedly();
  answer(200);
  await scene.settled('SUCCEEDED', 1);

  await sendRepeatedly();
  await scene.publish({});
  await scene.settled('SUCCEEDED', 2);
  expect(receiver.calls).toHaveLength(3);
});

test('a queue whose loss no message would reveal is declared again', async () => {
  await rig.backend.management('DELETE', '/queues/{vhost}/hookwell.dead');
  rig.clock.advance(60_000);
  await eventually(async () => {
    const bindings = await rig.backend.management('GET', '/exchanges/{vhost}/hookwell.dead/bindings/source');
    expect(bindings).toHaveLength(1);
  });
  await messagesAreHandled();
});
