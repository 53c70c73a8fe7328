import { watch } from 'node:fs';
import { chmod, mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { eventually } from '../support/wait.js';
import { startProgram } from './programs.js';
import { startProxy } from './proxy.js';
import { referenceDigest } from './reference-digest.js';
import { numbered, useSources } from './source.js';

const newSource = useSources('embedded');

let folder, out;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'hookwell-mirror-'));
  out = join(folder, 'copy.jsonl');
});
afterEach(() => rm(folder, { recursive: true, force: true, maxRetries: 3 }));

function startMirror({ url, key, tenant }, ...more) {
  const options = ['--url', url, '--key', key, '--tenant', tenant, '--out', out, '--json', ...more];
  return startProgram(['dist/cli/main.js', 'mirror', ...options]);
}

async function mirrorOnce(source, ...more) {
  const mirror = startMirror(source, '--once', ...more);
  expect(await mirror.exited).toBe(0);
  return { ...JSON.parse(mirror.stdout), stderr: mirror.stderr };
}

async function readMirror() {
  const lines = (await readFile(out, 'utf8')).split('\n');
  expect(lines.pop()).toBe('');
  return lines.map((line) => JSON.parse(line));
}

async function expectEqualTo(source) {
  const entities = await readMirror();
  expect(new Map(entities.map(({ type, id, data }) => [`${type} ${id}`, JSON.stringify(data)]))).toEqual(
    source.content,
  );
  expect(referenceDigest(entities)).toEqual((await source.digest()).types);
}

test('the file follows the gateway through an outage and its own deletion, until it is stopped', async () => {
  const source = await newSource();
  let status;
  const mirror = startMirror(await startProxy(source, async () => status));
  await eventually(() => expectEqualTo(source));
  await source.put(numbered('invoice', 5));
  await eventually(() => expectEqualTo(source));

  status = 503;
  await eventually(() => expect(mirror.stderr).toMatch(/503.*Trying again/));
  await source.remove(numbered('invoice', 2));
  status = undefined;
  await eventually(() => expectEqualTo(source));

  await rm(out);
  await eventually(() => expectEqualTo(source));
  expect(await mirror.end('SIGTERM')).toBe(0);
});

test('a line keeps every digit and character, also through a restart', async () => {
  const source = await newSource();
  const id = 'é ","data":😀';
  await source.put([
    { type: 'a', id, dataJson: '{\r\n "n": 12345678901234567890, "f": 1.10, "s": "x\\ny"\n}' },
    { type: 'a', id: '2', dataJson: null },
  ]);
  await mirrorOnce(source);
  await chmod(out, 0o600);
  await source.put([{ type: 'b', id: '3', dataJson: '[]' }]);
  expect(await mirrorOnce(source)).toEqual({ entities: 3, pulled: 1, repaired: 0, stderr: '' });
  expect((await readFile(out, 'utf8')).split('\n')).toEqual([
    `{"type":"a","id":${JSON.stringify(id)},"version":"1","data":{  "n": 12345678901234567890, "f": 1.10, "s": "x\\ny" }}`,
    '{"type":"a","id":"2","version":"2","data":null}',
    '{"type":"b","id":"3","version":"3","data":[]}',
    '',
  ]);
  expect((await stat(out)).mode & 0o777).toBe(0o600);
});

test('kill -9 at each step of a write leaves a whole file, and the next run continues from it', async () => {
  const source = await newSource();
  const dataJson = JSON.stringify('x'.repeat(2000));
  await source.put(numbered('invoice', 3000).map((entity) => ({ ...entity, dataJson })));
  await mirrorOnce(source);

  for (const [index, step] of [/\.state\.\d+\.tmp$/, /\.state$/, /jsonl\.\d+\.tmp$/, /jsonl$/].entries()) {
    await source.put([{ type: 'invoice', id: String(index) }]);
    const watcher = watch(folder, (_event, name) => step.test(name) && mirror.end('SIGKILL'));
    const mirror = startMirror(source);
    expect(await mirror.exited.finally(() => watcher.close())).toBe('SIGKILL');
    expect(await readMirror()).toHaveLength(3000);

    const { pulled, ...rest } = await mirrorOnce(source);
    expect(pulled).toBeLessThanOrEqual(1);
    expect(rest).toEqual({ entities: 3000, repaired: 0, stderr: '' });
    await expectEqualTo(source);
    expect(await readdir(folder)).toEqual(['copy.jsonl', 'copy.jsonl.state']);
  }
});

test('half a first copy is never shown', async () => {
  const source = await newSource();
  await source.put(numbered('invoice', 2001));
  let pages = 0;
  const mirror = startMirror(await startProxy(source, async () => (++pages > 2 ? 503 : undefined)));
  await eventually(() => expect(mirror.stderr).toMatch(/503/));
  await mirror.end('SIGKILL');
  expect(await readdir(folder)).toEqual([]);
});

test('an edited file, damaged state, other types or another tenant lead to a correct copy', async () => {
  const [source, other] = [await newSource(), await newSource()];
  await source.put([...numbered('invoice', 2), ...numbered('client', 1)]);
  await mirrorOnce(source);
  const anew = { pulled: 3, stderr: expect.stringContaining('new copy') };

  await writeFile(out, (await readFile(out, 'utf8')).replace('"write":0', '"write":9'));
  expect(await mirrorOnce(source)).toMatchObject(anew);
  await expectEqualTo(source);
  await writeFile(`${out}.state`, 'null');
  expect(await mirrorOnce(source)).toMatchObject(anew);

  await mirrorOnce(source, '--entity-types', 'client');
  expect(await readMirror()).toMatchObject([{ type: 'client' }]);
  await mirrorOnce(other);
  await expectEqualTo(other);
});

test('a wrong key or path ends it with one line, and the file stays', async () => {
  const source = await newSource();
  await writeFile(out, '');
  for (const [options, cause] of [
    [['--key', 'wrong'], /key/],
    [['--out', folder], /not a regular file/],
    [['--out', join(folder, 'missing', 'copy')], /Cannot write.*no such file/],
  ]) {
    const mirror = startMirror(source, ...options);
    expect(await mirror.exited).toBe(1);
    expect(mirror.stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(cause)]);
  }
  expect(await readdir(folder)).toEqual(['copy.jsonl']);
});

test('a file that is no mirror is refused and left alone', async () => {
  await writeFile(out, 'my notes\n');
  const mirror = startMirror(await newSource(), '--once');

  expect(await mirror.exited).toBe(1);
  expect(mirror.stderr).toMatch(/no \.state file/);
  expect(await readFile(out, 'utf8')).toBe('my notes\n');
  expect(await readdir(folder)).toEqual(['copy.jsonl']);
});
