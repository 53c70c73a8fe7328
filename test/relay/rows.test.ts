import { expect, test } from '@jest/globals';
import { jsonLines } from '../cli/hookwell-process.js';
import { useGateway } from '../support/gateway.js';
import { startFront } from './gateway-front.js';
import { setProducer } from './producer.js';
import { expectStored, upTo } from './stored-events.js';

const MIB = 1024 * 1024;
const gateway = useGateway('embedded');

test('bad rows are set aside with their reasons, the others go on in order, and a mended row can be requeued', async () => {
  const { scene, eventOf, insert, sql, run } = await setProducer(gateway);
  const bad: [unknown, RegExp][] = [
    [eventOf('mended', { type: 'two words' }), /^INVALID at type: "two words" has a space/],
    ['{"tenant": ', /^INVALID: The column `event` is not JSON/],
    ['[]', /one JSON object/],
    [`{"data": ${'['.repeat(50_000)}${']'.repeat(50_000)}}`, /nests too deeply/],
    [eventOf('x', { tenant: 'other' }), /^NOT_GRANTED at tenant/],
    [eventOf('x', { colour: 'red' }), /^INVALID: Field "colour" is not defined/],
    [eventOf('x', { occurredAt: 'today' }), /at occurredAt: DateTime cannot represent/],
    [eventOf('x', { data: 'x'.repeat(MIB) }), /^TOO_LARGE at data/],
    [eventOf('x', { data: 'x'.repeat(10 * MIB) }), /^TOO_LARGE: The row takes/],
    [eventOf('x', { idempotencyKey: 'own-0' }), /^IDEMPOTENCY_CONFLICT/],
  ];
  for (const [index, [row]] of bad.entries())
    await insert(row, eventOf(index, { idempotencyKey: `own-${index}` }));
  await sql("INSERT INTO hookwell_outbox (event, uuid) VALUES (?, '')", [JSON.stringify(eventOf('x'))]);

  expect(await run('--once')).toMatchObject({ code: 0, stderr: '' });
  await expectStored(scene, upTo(bad.length));
  const rejected = jsonLines((await run('--rejected', '--json')).stdout);
  expect(rejected.map(({ reason }) => reason)).toEqual(
    [...bad.map(([, reason]) => reason), /holds no UUID/].map((reason) => expect.stringMatching(reason)),
  );

  const { id } = rejected[0];
  await sql("UPDATE hookwell_outbox SET event = JSON_SET(event, '$.type', 'one.word') WHERE id = ?", [id]);
  expect((await run('--requeue', id)).stdout).toBe('Queued 1 row again.\n');
  expect((await run('--once')).stdout).toBe('Published 1 row.\n');
  await expectStored(scene, [...upTo(bad.length), 'mended']);
  expect(await run('--requeue', id)).toMatchObject({ code: 1, stderr: expect.stringContaining('no row') });
  expect((await run('--requeue')).stdout).toBe(`Queued ${bad.length} rows again.\n`);
});

test('large integers and any text arrive unchanged, from rows whose own ids are large too', async () => {
  const { scene, receiver, sql, run, rowCount } = await setProducer(gateway);
  const text = `it's "😀" \\ ? $&`;
  await sql('ALTER TABLE hookwell_outbox AUTO_INCREMENT = 9007199254740993');
  await sql(
    `INSERT INTO hookwell_outbox (event) VALUES (JSON_OBJECT('tenant', ?, 'type', 'invoice.created',
      'entity', JSON_OBJECT('type', 'invoice', 'id', 18446744073709551615, 'change', 'CREATE', 'sourceVersion', 7),
      'data', JSON_OBJECT('n', 9007199254740993, 'text', ?)))`,
    [scene.tenant, text],
  );
  await run('--once');

  await expectStored(scene, ['18446744073709551615']);
  const [call] = await receiver.received(1);
  expect(call.text).toContain(`{"n":9007199254740993,"text":${JSON.stringify(text)}}`);
  expect(await rowCount()).toBe(0);
});

test('a backlog of more than 10 MiB goes in requests under the limit', async () => {
  const { eventOf, insert, run, rowCount } = await setProducer(gateway);
  for (const id of upTo(12)) await insert(eventOf(id, { data: 'é'.repeat(MIB / 2 - 10) }));

  const batches = jsonLines((await run('--once', '--json')).stdout).map(({ published }) => published);
  expect(batches).toEqual([3, 3, 3, 3]);
  expect(await rowCount()).toBe(0);
});

test("a proxy's lower limit makes the batches smaller, and stops only a row that is over it", async () => {
  const { scene, eventOf, insert, run } = await setProducer(gateway);
  const front = await startFront(gateway.url, 2000);
  await insert(eventOf('x', { data: 'x'.repeat(2000) }), ...upTo(20).map((id) => eventOf(id)));

  expect((await run('--once', '--url', front.url)).stdout).toMatch(/^Set row 1 aside: TOO_LARGE.*413/);
  await expectStored(scene, upTo(20));
});

test('it prints and creates the table, and says so if there is none', async () => {
  const { run, sql } = await setProducer(gateway, { hasTable: false });
  expect(await run()).toMatchObject({ code: 1, stderr: expect.stringContaining('--create-table') });

  await sql((await run('--print-table', '--table', 'printed')).stdout);
  expect(await run('--create-table', '--table', 'order')).toMatchObject({ code: 0 });
  expect(await sql('DESCRIBE `order`')).toEqual(await sql('DESCRIBE printed'));
});

test('a wrong key or a wrong option ends it, leaves the rows waiting, and shows no password', async () => {
  const { scene, eventOf, insert, sql, run } = await setProducer(gateway);
  await insert(eventOf(1));
  const [unknown, integration, url, tls, table] = await Promise.all([
    run('--key', 'unknown'),
    run('--key', scene.apiKey),
    run('--database', 'mysql://user:hunter2@127.0.0.1'),
    run('--database', 'mysql://user@127.0.0.1:1/shop?ssl-mode=REQUIRED'),
    run('--table', 'a`b'),
  ]);
  expect(unknown).toMatchObject({ code: 1, stderr: expect.stringContaining('unknown or was revoked') });
  expect(integration).toMatchObject({ code: 1, stderr: expect.stringContaining('PUBLISHER') });
  expect(url).toMatchObject({ code: 2, stderr: expect.stringContaining('--database must be a URL') });
  expect(url.stderr).not.toContain('hunter2');
  expect(tls).toMatchObject({ code: 2, stderr: expect.stringContaining('?ssl=true') });
  expect(table.code).toBe(2);
  expect(await sql('SELECT rejected_at FROM hookwell_outbox')).toEqual([{ rejected_at: null }]);
});

test('a wrong key ends it before there is a row, and a right one does not', async () => {
  const { scene, run } = await setProducer(gateway);

  expect(await run('--key', 'unknown')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('unknown'),
  });
  expect(await run('--key', scene.apiKey)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('PUBLISHER'),
  });
  expect(await run('--once')).toEqual({ code: 0, stdout: '', stderr: '' });
});
