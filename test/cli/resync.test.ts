import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { startReceiver } from '../support/receiver.js';
import { asLines, startDev } from './dev-gateway.js';
import { jsonLines } from './hookwell-process.js';

const IDS = Array.from({ length: 2500 }, (_, index) => String(index));

let dev;
beforeAll(async () => {
  dev = await startDev();
  await dev.run(
    ['publish', '--import'],
    asLines(IDS.map((id) => ({ tenant: 'demo', type: 'row', id, data: { id } }))),
  );
});

const resync = (type, ...flags) => ['resync', '--tenant', 'demo', '--entity-types', type, ...flags];
const read = (name) => readFileSync(join(dev.cwd, name), 'utf8');
const change = (type, kind, dataJson) =>
  dev.run(
    ['publish'],
    asLines([{ tenant: 'demo', type: 'changed', entity: { type, id: '1', change: kind }, dataJson }]),
  );

test('after kill -9 and a torn line, the next run leaves each entity in the file once', async () => {
  const proxy = await startReceiver(async (call, response) =>
    proxy.calls.length === 1 ? response.end((await dev.admin.post(call.text)).text) : first.stop('SIGKILL'),
  );
  const first = dev.start(resync('row', '--out', 'rows.jsonl', '--url', proxy.url));
  await first.ended;
  appendFileSync(join(dev.cwd, 'rows.jsonl'), '{"tenant":"de');

  const { code, stdout } = await dev.run(resync('row', '--out', 'rows.jsonl'));

  expect(code).toBe(0);
  expect(stdout).toContain('Wrote 1,500 entities');
  expect(jsonLines(read('rows.jsonl')).map(({ id }) => id)).toEqual(IDS);
});

test('a later run appends what changed, one line an entity and no number rounded', async () => {
  await change('note', 'CREATE', '{\r\n\t"n": 9007199254740993\n}');
  await dev.run(resync('note', '--out', 'notes.jsonl'));
  await change('note', 'DELETE');
  await dev.run(resync('note', '--out', 'notes.jsonl'));

  expect(jsonLines(read('notes.jsonl')).map(({ deleted }) => deleted)).toEqual([false, true]);
  expect(read('notes.jsonl')).toContain('9007199254740993');
});

test('on standard output there are only entities, and the cursor continues with --after', async () => {
  await change('memo', 'CREATE', '{"v":1}');
  const first = await dev.run(resync('memo', '--json'));
  await change('memo', 'UPDATE', '{"v":2}');
  const second = await dev.run(resync('memo', '--after', JSON.parse(first.stderr).cursor));

  expect(jsonLines(first.stdout + second.stdout).map(({ data }) => data)).toEqual([{ v: 1 }, { v: 2 }]);
});

test('a cursor for other entity types is refused, with the way to start afresh', async () => {
  await dev.run(resync('none', '--out', 'other.jsonl'));
  const { code, stderr } = await dev.run(resync('row', '--out', 'other.jsonl'));

  expect(code).toBe(1);
  expect(stderr).toContain('delete other.jsonl and other.jsonl.cursor');
});

test('a file that it did not write is left alone', async () => {
  writeFileSync(join(dev.cwd, 'mine.jsonl'), 'precious');
  const { code, stderr } = await dev.run(resync('row', '--out', 'mine.jsonl'));

  expect(code).toBe(1);
  expect(stderr).toContain('mine.jsonl exists');
  expect(read('mine.jsonl')).toBe('precious');
});

test('a file that an editor has saved again is refused uncut, while its cursor may be saved anyhow', async () => {
  const args = resync('saved', '--out', 'saved.jsonl');
  await change('saved', 'CREATE', '{"v":1}');
  await dev.run(args);
  const written = read('saved.jsonl');
  const resaved = `\ufeff${written.replaceAll('\n', '\r\n')}`;
  writeFileSync(join(dev.cwd, 'saved.jsonl'), resaved);

  expect(await dev.run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('has been changed') });
  expect(read('saved.jsonl')).toBe(resaved);

  writeFileSync(join(dev.cwd, 'saved.jsonl'), written);
  writeFileSync(join(dev.cwd, 'saved.jsonl.cursor'), `\ufeff${read('saved.jsonl.cursor')}`, 'utf16le');
  expect(await dev.run(args)).toMatchObject({ code: 0, stdout: expect.stringContaining('Wrote 0 entities') });
});

test.each([
  ['finished', []],
  ['failed at once', ['--key', 'wrong']],
])('lines that were added after a run that %s are not cut off', async (name, flags) => {
  const args = resync('saved', '--out', `${name}.jsonl`);
  await dev.run([...args, ...flags]);
  appendFileSync(join(dev.cwd, `${name}.jsonl`), 'precious');

  expect(await dev.run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining('has been changed') });
  expect(read(`${name}.jsonl`)).toMatch(/precious$/);
});

test("a file is not continued from another installation's tenant of the same name", async () => {
  const other = await startDev();
  const out = join(dev.cwd, 'elsewhere.jsonl');
  expect((await other.run(resync('row', '--out', out))).code).toBe(0);
  await other.stop();

  const { code, stderr } = await dev.run(resync('row', '--out', out));
  expect([code, stderr]).toEqual([1, expect.stringContaining('another installation')]);
});

test('a reader that goes away ends it quietly', async () => {
  const command = dev.start(resync('row'));
  command.child.stdout.destroy();

  expect(await command.ended).toMatchObject({ code: 141, stderr: '' });
});
