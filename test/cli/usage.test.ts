import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { freePort } from '../../scripts/launcher/free-port.js';
import { connectionOf } from '../../src/cli/client/connection.js';
import { startReceiver } from '../support/receiver.js';
import { newFolder, runHookwell } from './hookwell-process.js';

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await runHookwell(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test('--help names no key, even when one is set', async () => {
  const { code, stdout } = await runHookwell(['publish', '--help'], { env: { HOOKWELL_KEY: 's3cret' } });
  expect(code).toBe(0);
  expect(stdout).toContain('HOOKWELL_KEY');
  expect(stdout).not.toContain('s3cret');
});

test.each([
  ['publsh', 'Did you mean publish?'],
  ['publish --batch-size 0', 'from 1 to 1000'],
  ['publish --overwrite', 'needs --import'],
  ['deliveries --since yesterday', 'with its offset'],
  ['deliveries --status lost', 'Choose from PENDING'],
  ['resync', '--tenant'],
  ['deliveries --url 127.0.0.1:4000', 'Check --url'],
])('`%s` is a usage error', async (words, hint) => {
  const { code, stdout, stderr } = await runHookwell(words.split(' '));
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(hint);
});

test('a gateway that is not there is one line', async () => {
  const { code, stderr } = await runHookwell([
    'deliveries',
    '--key',
    'k',
    '--url',
    `http://127.0.0.1:${await freePort()}`,
  ]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^hookwell: Cannot reach .*ECONNREFUSED.*\n$/);
});

test('an option wins over the environment, that over --env-file, and that replaces .env', async () => {
  const server = await startReceiver((_, response) => response.writeHead(404).end('<html>'));
  const cwd = newFolder();
  for (const name of ['.env', 'other']) {
    writeFileSync(
      join(cwd, name),
      `\ufeffHOOKWELL_URL="${server.url}/graphql/"\r\nHOOKWELL_KEY=${name}`,
      'utf16le',
    );
  }
  const env = { HOOKWELL_KEY: 'environment' };

  const { stderr } = await runHookwell(['deliveries'], { cwd });
  await runHookwell(['deliveries', '--env-file', 'other'], { cwd });
  await runHookwell(['--env-file', 'other', 'deliveries'], { cwd, env });
  await runHookwell(['deliveries', '--key', 'option'], { cwd, env });

  const keys = server.calls.map(({ headers }) => headers.authorization.replace('Bearer ', ''));
  expect(keys).toEqual(['.env', 'other', 'environment', 'option']);
  expect(stderr).toBe(`hookwell: ${server.url}/graphql answered HTTP 404, and not in GraphQL.\n`);
});

test('the local admin key is not offered to another machine', () => {
  const env = { HOOKWELL_ADMIN_KEY: 'admin' };
  expect(connectionOf({ url: 'http://localhost:4100' }, env).key).toBe('admin');
  expect(() => connectionOf({ url: 'https://localhost.example' }, env)).toThrow('Give an API key');
});
