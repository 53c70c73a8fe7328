import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { State } from '../../src/model/delivery.js';
import { type Backend, createBackend } from '../support/backend.js';
import { type GatewayProcess, spawnGateway } from '../support/gateway-process.js';
import { invoiceEvent, type Scene, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { slowAnswer } from './slow-answer.js';

let backend: Backend;
let apis: GatewayProcess[] = [];
let workers: GatewayProcess[] = [];

beforeAll(async () => {
  backend = await createBackend('servers');
  const start = (role: string) => spawnGateway(backend, { role, env: { HOOKWELL_LOG_LEVEL: 'debug' } });
  [apis, workers] = await Promise.all([
    Promise.all(times(2, () => start('api'))),
    Promise.all(times(3, () => start('worker'))),
  ]);
}, 120_000);

afterAll(async () => {
  const processes = [...apis, ...workers];
  const exitCodes = await Promise.all(processes.map((each) => each.stop()));
  await backend.drop();
  expect(exitCodes).toEqual(times(5, () => 0));
  expect(processes.flatMap(({ logs }) => logs.filter(({ level }) => level === 'error'))).toEqual([]);
});

/** Small requests to both API processes in turn, so that wake-ups reach every worker. */
async function publishThroughBoth({ tenant }: Scene, events: object[], perRequest: number) {
  for (let start = 0; start < events.length; start += perRequest) {
    const batch = events.slice(start, start + perRequest).map((event) => ({ tenant, ...event }));
    await apis[(start / perRequest) % 2].admin.must('publish', { events: batch });
  }
}

test('three workers share the work, and send nothing twice', async () => {
  const scene = await setScene(apis[0]);
  const receiver = await scene.subscribe({}, slowAnswer(20));
  const attemptsBy = ({ logs }: GatewayProcess) =>
    logs.filter(({ msg, subscriptionId }) => msg === 'attempt' && subscriptionId === receiver.id).length;
  // A worker that the machine holds up for a moment finds its share taken by the others.
  const isAnyIdle = () => workers.some((worker) => attemptsBy(worker) === 0);
  let count = 0;
  for (; count < 480 || (isAnyIdle() && count < 960); count += 40) {
    const events = times(40, (index) => invoiceEvent(count + index));
    await publishThroughBoth(scene, events, 10);
  }

  await receiver.received(count, 40_000);
  await eventually(async () =>
    expect(await backend.sql('SELECT DISTINCT state FROM deliveries')).toEqual([{ state: State.SUCCEEDED }]),
  );
  expect(new Set(receiver.calls.map(({ headers }) => headers['webhook-id'])).size).toBe(count);
  expect(receiver.calls).toHaveLength(count);
  await eventually(() => expect(Math.min(...workers.map(attemptsBy))).toBeGreaterThan(0));
  expect(apis.map(attemptsBy)).toEqual([0, 0]);
});

test('concurrency and rate limits hold across workers', async () => {
  const scene = await setScene(apis[1]);
  const answer = slowAnswer(50);
  await scene.subscribe({ maxConcurrency: 2 }, answer);
  const paced = await scene.subscribe({ rateLimitPerSecond: 20 });
  const start = Date.now();
  await publishThroughBoth(
    scene,
    times(60, (index) => invoiceEvent(index)),
    2,
  );

  await scene.settled('SUCCEEDED', 120, 40_000);
  expect(answer.mostAtOnce).toBe(2);
  paced.calls.forEach(({ at }, index) => expect(at - start).toBeGreaterThanOrEqual(index * 50 - 5));
});

test('each entity stays in order across workers and retries', async () => {
  const scene = await setScene(apis[0]);
  const failedOnce = new Set<string>();
  const accepted = new Map<string, number[]>();
  await scene.subscribe({ ordered: true, retryDelaysSeconds: [1] }, ({ json: { entity, data }, headers }) => {
    if (data.step % 7 === 0 && !failedOnce.has(headers['webhook-id']))
      return failedOnce.add(headers['webhook-id']) && 500;
    accepted.set(entity.id, [...(accepted.get(entity.id) ?? []), data.step]);
    return 200;
  });
  await publishThroughBoth(
    scene,
    times(100, (index) => invoiceEvent(index % 10, 'UPDATE', { step: Math.floor(index / 10) })),
    5,
  );

  await scene.settled('SUCCEEDED', 100, 40_000);
  expect([...accepted.values()]).toEqual(times(10, () => times(10, (step) => step)));
});

test('a worker answers only for its health and metrics', async () => {
  expect((await fetch(`${workers[0].url}/readyz`)).status).toBe(200);
  expect((await workers[0].admin.post({ query: '{ __typename }' })).status).toBe(404);
});
