import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { startInProcess } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { freshBackend } from './fresh-backend.js';
import { jsonLines, newFolder, runHookwell } from './hookwell-process.js';

test('the embedded demo holds, and leaves no file', async () => {
  const cwd = newFolder();

  const { code, stdout, stderr } = await runHookwell(['demo'], { cwd, env: { TMPDIR: cwd } });

  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain("✓ The receiver's copy equals the source: 18 invoices");
  expect(readdirSync(cwd)).toEqual([]);
});

test('with only the two URLs it holds on the servers, and leaves the database empty', async () => {
  const backend = await freshBackend('servers');
  const { HOOKWELL_DATABASE_URL, HOOKWELL_AMQP_URL } = backend.env;

  const { code, stdout, stderr } = await runHookwell(['demo', '--json'], {
    env: { HOOKWELL_DATABASE_URL, HOOKWELL_AMQP_URL },
  });

  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toContain('on MySQL and RabbitMQ');
  expect(jsonLines(stdout).at(-1)).toMatchObject({ step: 'The comparison', held: true });
  expect(await backend.sql('SHOW TABLES')).toEqual([]);
});

test('it keeps away from a database that has tenants', async () => {
  const backend = await freshBackend('servers');
  const gateway = await startInProcess(backend);
  await setScene(gateway).finally(gateway.stop);
  const before = await backend.sql('SELECT * FROM tenants');

  const { code, stderr } = await runHookwell(['demo'], { env: backend.env });

  expect(code).toBe(1);
  expect(stderr).toContain('this database is in use');
  expect(await backend.sql('SELECT * FROM tenants')).toEqual(before);
});
