import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { loadEnvFile } from '../../src/cli/input/env-file.js';
import { newFolder } from './hookwell-process.js';

const CLEAN = 'HOOKWELL_PORT=4100\nHOOKWELL_DATA_DIR=données=1\n';

async function load(content, env = {}) {
  const file = join(newFolder(), '.env');
  writeFileSync(file, content);
  await loadEnvFile(file, env);
  return env;
}

test.each([
  ['that is clean', CLEAN],
  ['with a byte-order mark', `\ufeff${CLEAN}`],
  ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['with CRLF, blank lines and no last newline', '\r\nHOOKWELL_PORT=4100\r\n\r\nHOOKWELL_DATA_DIR=données=1'],
  ['with quotes', `HOOKWELL_PORT="4100"\nHOOKWELL_DATA_DIR='données=1'\n`],
  ['with spaces and comments', '# Ours\n export HOOKWELL_PORT = 4100 # free\nHOOKWELL_DATA_DIR=données=1 \n'],
  ["among an application's lines", `NODE_TLS_REJECT_UNAUTHORIZED=0\nnot a setting\n${CLEAN}`],
  ['after an empty line for the same setting', `HOOKWELL_PORT=\n${CLEAN}`],
])('a file %s gives the same settings', async (_, content) => {
  expect(await load(content)).toEqual({ HOOKWELL_PORT: '4100', HOOKWELL_DATA_DIR: 'données=1' });
});

test('the environment wins over the file', async () => {
  expect(await load(CLEAN, { HOOKWELL_PORT: '4200' })).toMatchObject({ HOOKWELL_PORT: '4200' });
});

test.each([
  ['HOOKWELL_ADMIN_KEY s3cret', 'Write this line as HOOKWELL_ADMIN_KEY=value'],
  ['set HOOKWELL_ADMIN_KEY=s3cret', 'Write this line as HOOKWELL_ADMIN_KEY=value'],
  ['hookwell_admin_key=s3cret', 'in capitals'],
  ['HOOKWELL_ADMIN_KEY="s3cret', 'not closed'],
  ['HOOKWELL_ADMIN_KEY=“s3cret”', 'typographic quotes'],
  ['HOOKWELL_ADMIN_KEY=s3cret#1', 'Put the value in quotes'],
  [Buffer.from('HOOKWELL_ADMIN_KEY=s3cretëd', 'latin1'), 'Save the file as UTF-8'],
])('%s is refused by its line, without its value', async (line, cause) => {
  const { message } = await load(Buffer.concat([Buffer.from(CLEAN), Buffer.from(line)])).catch(
    (error) => error,
  );
  expect(message).toContain('.env, line 3: ');
  expect(message).toContain(cause);
  expect(message).not.toContain('s3cret');
});
