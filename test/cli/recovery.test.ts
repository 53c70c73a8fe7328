import { expect, test } from '@jest/globals';
import { useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { jsonLines, newFolder, runHookwell } from './hookwell-process.js';

const gateway = useGateway('embedded', { env: { HOOKWELL_FAILED_CAPACITY: '2' } });

async function setUp() {
  const scene = await setScene(gateway);
  const run = (...args) =>
    runHookwell(args, { env: { HOOKWELL_URL: gateway.url, HOOKWELL_KEY: scene.apiKey } });
  return { scene, run };
}

test('deliveries shows what failed and why, and redeliver sends it', async () => {
  const { scene, run } = await setUp();
  const receiver = await scene.subscribe(
    { retryDelaysSeconds: [] },
    (_, response) => void response.writeHead(503).end('busy\u001b[2J'),
  );
  await scene.publish({}, {});
  const [{ id }] = await scene.settled('FAILED', 2);

  expect((await run('deliveries', '--status', 'failed', '--since', '1h')).stdout).toMatch(
    new RegExp(`^${id} +FAILED .*503`, 'm'),
  );
  expect(await run('deliveries', '--until', '1h')).toEqual({
    code: 0,
    stdout: '',
    stderr: 'No deliveries match.\n',
  });
  const { stdout } = await run('deliveries', id);
  expect(stdout).toMatch(/^1 .*503.*busy/m);
  expect(stdout).not.toContain('\u001b');

  receiver.answer = 200;
  expect((await run('redeliver', id)).stdout).toBe('Queued 1 delivery again.\n');
  expect((await run('redeliver', '--json')).stdout).toBe('{"count":1,"skippedCount":0}\n');
  await scene.settled('SUCCEEDED', 2);
});

test('redeliver says what it queued when it must leave others, and names those', async () => {
  const { scene, run } = await setUp();
  const disabled = await scene.subscribe({ retryDelaysSeconds: [] }, 503);
  await scene.subscribe({ retryDelaysSeconds: [] }, 503);
  await scene.publish({});
  const failed = await scene.settled('FAILED', 2);
  await scene.client.must('webhookSubscriptionDisable', { id: disabled.id });

  const left = failed.find(({ webhookSubscription }) => webhookSubscription.id === disabled.id);
  expect(await run('redeliver', ...failed.map(({ id }) => id))).toEqual({
    code: 1,
    stdout: 'Queued 1 delivery again.\n',
    stderr: `hookwell: ${left.id}: The subscription was disabled. Enable it, then redeliver.\n`,
  });
});

test('deliveries follows pages up to --limit, newest first', async () => {
  const { scene, run } = await setUp();
  await scene.subscribe();
  await scene.publish(...times(130, () => ({})));

  const { stdout, stderr } = await run('deliveries', '--json', '--limit', '120');

  const newest = (await scene.deliveries()).slice(0, 120);
  expect(jsonLines(stdout).map(({ id }) => id)).toEqual(newest.map(({ id }) => id));
  expect(stderr).toContain('There are more');
});

test('resync clears resyncRequired only with --acknowledge', async () => {
  const { scene, run } = await setUp();
  await scene.subscribe({ retryDelaysSeconds: [] }, 503);
  await scene.publish(...times(3, (id) => invoiceEvent(id)));
  await eventually(async () => expect(await scene.failedStore()).toMatchObject({ discardedCount: 1 }));

  await run('resync', '--tenant', scene.tenant);
  expect(await scene.failedStore()).toMatchObject({ resyncRequired: true });
  await run('resync', '--tenant', scene.tenant, '--acknowledge');
  expect(await scene.failedStore()).toMatchObject({ resyncRequired: false });
});

test('resync --acknowledge asks an admin for the integration before it writes anything', async () => {
  const { scene, run } = await setUp();
  await scene.publish(invoiceEvent('a'));
  const asAdmin = [
    'resync',
    '--tenant',
    scene.tenant,
    '--acknowledge',
    '--key',
    gateway.backend.env.HOOKWELL_ADMIN_KEY,
  ];

  expect(await run(...asAdmin)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('--integration'),
  });
  const { code, stdout } = await run(...asAdmin, '--integration', scene.integrationId);
  expect([code, jsonLines(stdout).length]).toEqual([0, 1]);
});

test('a mistyped selector is an error, and a right one that matches nothing is not', async () => {
  const { scene, run } = await setUp();
  const { id } = await scene.subscribe();
  const admin = ['--key', gateway.backend.env.HOOKWELL_ADMIN_KEY];

  for (const [option, ...more] of [
    ['--subscription'],
    ['--event'],
    ['--integration', ...admin],
    ['--tenant', ...admin],
  ]) {
    const { code, stderr } = await run('deliveries', option, 'Billing', ...more);
    expect([code, stderr]).toEqual([1, expect.stringMatching(`^hookwell: ${option}: .*"Billing"`)]);
  }
  expect(await run('deliveries', '--subscription', id, '--tenant', scene.tenant)).toMatchObject({
    code: 0,
    stderr: 'No deliveries match.\n',
  });
});

test("an event's id in the place of a delivery's leads to --event", async () => {
  const { scene, run } = await setUp();
  await scene.subscribe();
  await scene.publish({});
  const [{ event }] = jsonLines((await run('deliveries', '--json')).stdout);

  expect((await run('deliveries', event.id)).stderr).toContain('--event');
  expect((await run('deliveries', 'other')).stderr).toBe('hookwell: This key sees no delivery "other".\n');
});

test.each(['deliveries', 'mirror --tenant t --out copy.jsonl'])(
  "`%s` says where it found another gateway's admin key",
  async (words) => {
    const env = { HOOKWELL_URL: gateway.url, HOOKWELL_ADMIN_KEY: 'of-another-gateway' };

    const { code, stderr } = await runHookwell(words.split(' '), { env, cwd: newFolder() });

    expect([code, stderr]).toEqual([1, expect.stringMatching(/admin key in HOOKWELL_ADMIN_KEY.*--key/)]);
  },
);
