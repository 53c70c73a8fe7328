import { randomBytes } from 'node:crypto';
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { startInProcess } from '../support/gateway.js';
import { startDev } from './dev-gateway.js';
import { freshBackend } from './fresh-backend.js';
import { jsonLines, newFolder, runHookwell } from './hookwell-process.js';

/** The exit code, and every finding that is not ok. */
async function examine(options) {
  const { code, stdout } = await runHookwell(['doctor', '--json'], options);
  const findings = jsonLines(stdout).filter(({ status }) => status !== 'ok');
  return [code, ...findings.map(({ check, status, message }) => `${check} ${status}: ${message}`)];
}

const like = expect.stringMatching;

test('an empty folder is healthy, and stays empty', async () => {
  const cwd = newFolder();
  expect(await examine({ cwd })).toEqual([0]);
  expect(readdirSync(cwd)).toEqual([]);
});

test('a bad value and a misspelt name are both named', async () => {
  expect(await examine({ env: { HOOKWELL_PORT: 'http', HOOKWELL_DATABSE_URL: 'x' } })).toEqual([
    1,
    like(/^settings warning: .*Did you mean HOOKWELL_DATABASE_URL/),
    like(/^settings failed: HOOKWELL_PORT/),
  ]);
});

test('beside a running gateway it passes, and warns of readable keys', async () => {
  const { cwd, dataDir } = await startDev();
  chmodSync(join(dataDir, 'keys.json'), 0o644);
  expect(await examine({ cwd })).toEqual([
    0,
    like(/^data folder warning: .*keys\.json.*600/),
    like(/^database warning: A running gateway/),
  ]);
});

test('it reports pending migrations without running them, and migrate runs them once, with no key', async () => {
  const { env, sql } = await freshBackend('servers');
  const migrate = () =>
    runHookwell(['migrate', '--json'], { env: { HOOKWELL_DATABASE_URL: env.HOOKWELL_DATABASE_URL } });

  expect(await examine({ env })).toEqual([0, like(/^migrations warning: /)]);
  expect(await sql('SHOW TABLES')).toEqual([]);

  expect(JSON.parse((await migrate()).stdout).migrations).toContainEqual(like(/^Core/));
  expect(await migrate()).toMatchObject({ code: 0, stdout: '{"migrations":[]}\n' });
  expect(await examine({ env })).toEqual([0]);
});

test('a wrong encryption key, database and broker login each say what to mend, without the password', async () => {
  const backend = await freshBackend('servers');
  await (await startInProcess(backend)).stop();
  const { env } = backend;
  const wrongLogin = Object.assign(new URL(env.HOOKWELL_AMQP_URL), { password: 's3cret' }).href;

  expect(
    await examine({ env: { ...env, HOOKWELL_ENCRYPTION_KEY: randomBytes(32).toString('base64') } }),
  ).toEqual([1, like(/^encryption key failed: HOOKWELL_ENCRYPTION_KEY/)]);
  const findings = await examine({
    env: {
      ...env,
      HOOKWELL_DATABASE_URL: `${env.HOOKWELL_DATABASE_URL}_none`,
      HOOKWELL_AMQP_URL: wrongLogin,
    },
  });
  expect(findings).toEqual([
    1,
    like(/^database failed: .*Unknown database/),
    like(/^broker failed: .*password/),
  ]);
  expect(findings.join()).not.toContain('s3cret');
});
