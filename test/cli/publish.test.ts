import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { startReceiver } from '../support/receiver.js';
import { asLines, startDev } from './dev-gateway.js';
import { jsonLines } from './hookwell-process.js';

let dev;
beforeAll(async () => void (dev = await startDev()));

const eventsOf = (type, count) =>
  Array.from({ length: count }, (_, index) => ({
    tenant: 'demo',
    type: `${type}.created`,
    entity: { type, id: index + 1, change: 'CREATE' },
  }));

async function storedIds(type) {
  const { resync } = await dev.admin.request(
    `{ resync(tenant: "demo", entityTypes: ["${type}"]) { entities { id } } }`,
  );
  return resync.entities.map(({ id }) => Number(id));
}

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

test('large numbers in a file from Windows arrive unchanged', async () => {
  const data = '{"n":9007199254740993,"price":0.1234567890123456789012345,"name":"Zoë"}';
  const entity =
    '{"type":"big","id":18446744073709551615,"change":"CREATE","sourceVersion":9007199254740993}';
  writeFileSync(
    join(dev.cwd, 'big.json'),
    `\ufeff[\r\n{"type":"big.created","entity":${entity},\r\n"data":${data}}]`,
    'utf16le',
  );

  const result = await dev.run(['publish', 'big.json', '--tenant', 'demo']);

  expect(result).toEqual({ code: 0, stdout: 'Stored 1 event.\n', stderr: '' });
  const [line] = await dev.printed(/.*big\.created.*\n/);
  expect(line).toContain(`"data":${data}`);
  expect(line).toContain('"id":"18446744073709551615"');
});

test.each([
  ['unparsable', '{"tenant":"demo",', 'This is not valid JSON'],
  ['untyped', '{"tenant":"demo"}', 'Field "type"'],
  [
    'misspelt',
    '{"tenant":"demo","type":"a","entity":{"type":"a","id":1,"change":"UPDAT"}}',
    'entity.change: ',
  ],
  ['homeless', '{"type":"a"}', 'It has no "tenant". Add one, or give --tenant.'],
  ['misplaced', '{"tenant":"nobody","type":"a"}', 'tenant: '],
])('%s: the event is named by its line, and exactly what came before is stored', async (type, bad, cause) => {
  const events = eventsOf(type, 40);
  const input = `\n${asLines(events.slice(0, 26))}${bad}\n${asLines(events.slice(26))}`;

  const { code, stdout, stderr } = await dev.run(['publish', '--batch-size', '20'], input);

  expect(code).toBe(1);
  expect(stderr).toContain(`hookwell: standard input, line 28: ${cause}`);
  expect(stdout).toContain('Stored 26 events, up to and including the one on line 27.');
  expect(stdout).toContain('--skip 26');
  expect(await storedIds(type)).toEqual(upTo(26));
});

test('--skip continues a file, and repeats under an idempotency key are counted', async () => {
  const input = asLines(
    eventsOf('again', 5).map((event, index) => ({ ...event, idempotencyKey: `k${index}` })),
  );

  const rest = await dev.run(['publish', '--json', '--skip', '3'], input);
  expect(jsonLines(rest.stdout)).toMatchObject([{ skipped: 3, stored: 2, duplicates: 0, error: null }]);
  expect(await storedIds('again')).toEqual([4, 5]);

  const all = await dev.run(['publish', '--json'], input);
  expect(jsonLines(all.stdout)).toMatchObject([{ stored: 5, duplicates: 2 }]);
});

test('what an open pipe brings is published at once, and Ctrl-C reports it', async () => {
  const publish = dev.start(['publish']);
  publish.child.stdin.write(asLines(eventsOf('piped', 1)));
  await dev.printed(/piped\.created/);

  const { code, stdout, stderr } = await publish.stop('SIGINT');

  expect({ code, stderr }).toEqual({ code: 1, stderr: 'hookwell: Interrupted.\n' });
  expect(stdout).toContain('Stored 1 event,');
});

test('a batch whose answer is lost is reported as unconfirmed, and not sent again', async () => {
  const proxy = await startReceiver(async (call, response) => {
    const answer = (await dev.admin.post(call.text)).text;
    return proxy.calls.length === 1 ? response.end(answer) : response.destroy();
  });

  const args = ['publish', '--json', '--batch-size', '2', '--url', proxy.url];
  const { code, stdout } = await dev.run(args, asLines(eventsOf('lost', 6)));

  expect(code).toBe(1);
  expect(jsonLines(stdout)).toMatchObject([
    { stored: 2, unconfirmed: { count: 2, firstLine: 3, lastLine: 4 } },
  ]);
  expect(proxy.calls).toHaveLength(2);
});

test('after an unconfirmed batch, both ways to continue are given', async () => {
  const proxy = await startReceiver((_call, response) => void response.destroy());
  const args = ['publish', '--batch-size', '2', '--url', proxy.url];
  const { stdout } = await dev.run(args, asLines(eventsOf('unsure', 6)));

  expect(stdout).toMatch(/--skip 2 if they are there, and with --skip 0 if they are not/);
});

test('a wrong key is not blamed on a line', async () => {
  const { code, stdout } = await dev.run(
    ['publish', '--json', '--key', 'wrong'],
    asLines(eventsOf('key', 2)),
  );

  expect(code).toBe(1);
  expect(jsonLines(stdout)).toMatchObject([
    { stored: 0, unconfirmed: null, error: { line: null, message: expect.stringMatching(/key/) } },
  ]);
});

test('--import loads entities without a webhook, and replaces them only with --overwrite', async () => {
  const countDeliveries = async () =>
    (await dev.admin.request('{ deliveries(first: 200) { nodes { id } } }')).deliveries.nodes.length;
  const load = (data, ...flags) =>
    dev.run(['publish', '--import', '--tenant', 'demo', ...flags], asLines([{ type: 'old', id: 7, data }]));
  const read = async () =>
    (await dev.admin.request('{ entities(tenant: "demo", type: "old", ids: ["7"]) { data } }')).entities[0]
      .data;
  const before = await countDeliveries();

  expect((await load({ v: 1 })).stdout).toBe('Stored 1 entity.\n');
  expect((await load({ v: 2 })).stdout).toContain('1 was known already');
  expect(await read()).toEqual({ v: 1 });
  await load({ v: 3 }, '--overwrite');
  expect(await read()).toEqual({ v: 3 });
  expect(await countDeliveries()).toBe(before);
});
