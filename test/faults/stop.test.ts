import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { useProcesses } from './processes.js';
import { startProxy } from './suite/proxy.js';

const { backend, start } = useProcesses();

test('SIGTERM under load sends nothing twice, and leaves no lease to wait for', async () => {
  const [leaving, staying] = await Promise.all([start(), start({ role: 'worker' })]);
  const scene = await setScene(leaving);
  // A slow receiver, so that the signal meets calls in flight. A lease would outlast the test.
  const receiver = await scene.subscribe({ timeoutSeconds: 30 }, () => sleep(200, 200));

  const accepted: string[] = [];
  const publishers = times(4, async () => {
    for (;;) accepted.push(...(await scene.publish(...times(2, () => ({})))));
  });
  const publishing = Promise.allSettled(publishers);
  await receiver.received(200);
  expect(await leaving.stop()).toBe(0);
  await publishing;

  await eventually(async () =>
    expect(await backend.sql('SELECT DISTINCT state, attemptCount FROM deliveries')).toEqual([
      { state: 60, attemptCount: 1 },
    ]),
  );
  expect(await staying.stop()).toBe(0);
  expect(receiver.calls.map(({ headers }) => headers['webhook-id']).sort()).toEqual(accepted.sort());
});

test('SIGTERM ends a process whose database and broker hang', async () => {
  const database = await startProxy(backend.env.HOOKWELL_DATABASE_URL);
  const broker = await startProxy(backend.env.HOOKWELL_AMQP_URL);
  try {
    const gateway = await start({
      env: { HOOKWELL_DATABASE_URL: database.url, HOOKWELL_AMQP_URL: broker.url },
    });
    database.hang();
    broker.hang();
    expect(await gateway.stop()).toBe(0);
    expect(gateway.logs.filter(({ level }) => level === 'error')).toEqual([]);
  } finally {
    database.cut();
    broker.cut();
  }
});
