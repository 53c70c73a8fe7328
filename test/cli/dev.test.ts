import { execSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from '@jest/globals';
import { startDev } from './dev-gateway.js';
import { startHookwell } from './hookwell-process.js';

const EVENT = '{"tenant":"demo","type":"after.restart"}';

test('the printed curl makes a verified webhook appear, whatever servers the settings name', async () => {
  const env = { HOOKWELL_PORT: '0', HOOKWELL_DATABASE_URL: 'mysql://root@127.0.0.1:1/none' };
  const dev = startHookwell(['dev'], { env });
  const [curl] = await dev.printed(/^curl .*\n/m);

  execSync(curl, { stdio: 'pipe', env: { PATH: process.env.PATH } });

  await dev.printed(/✓ verified {2}invoice\.paid.*\n.*"total":42/);
  const { code, stdout, stderr } = await dev.stop('SIGINT');
  expect(code).toBe(0);
  expect(stdout).toMatch(/http:\/\/127\.0\.0\.1:\d+\/console#token=\w+/);
  expect(stderr).toContain('HOOKWELL_DATABASE_URL is ignored');
});

test("a restart keeps the keys and the subscription, also when the receiver's port is taken", async () => {
  const first = await startDev();
  await first.stop();
  const squatter = createServer()
    .listen(Number(new URL(first.receiverUrl).port), '127.0.0.1')
    .unref();
  await once(squatter, 'listening');

  const second = await startDev({ cwd: first.cwd });
  squatter.close();

  const { adminKey, integrationKey, subscriptionId, secret } = first;
  expect(second).toMatchObject({ adminKey, integrationKey, subscriptionId, secret });
  await second.run(['publish'], EVENT);
  await second.printed(/"verified":true.*after\.restart/);
});

test('a deleted demo subscription and its revoked tenant are back after a restart', async () => {
  const first = await startDev();
  await first.admin.request(
    `mutation { webhookSubscriptionDelete(id: "${first.subscriptionId}") { userErrors { code } } }`,
  );
  await first.admin.must('tenantRevoke', { code: 'demo' });
  await first.stop();

  const second = await startDev({ cwd: first.cwd });

  expect(second.subscriptionId).not.toBe(first.subscriptionId);
  await second.run(['publish'], EVENT);
  await second.printed(/"verified":true.*after\.restart/);
});
