import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, jest, test } from '@jest/globals';
import { fileCursor, nodeHandler } from '../../src/receiver/index.js';
import { eventually } from '../support/wait.js';
import { MemoryCopy } from './memory-copy.js';
import { startProxy } from './proxy.js';
import { numbered, serve, useSources } from './source.js';

const newSource = useSources('embedded', {
  HOOKWELL_TOMBSTONE_RETENTION: '1s',
  HOOKWELL_FAILED_CAPACITY: '2',
});
const newLastingSource = useSources('embedded');

describe.each([
  ['that lists its copy', {}],
  ['with only upsert, remove and a cursor', { list: undefined }],
])('a client %s', (_name, options) => {
  test('makes the first copy, and after a restart pulls only what changed', async () => {
    const [source, copy] = [await newLastingSource(), new MemoryCopy()];
    await source.put(numbered('invoice', 2100));
    expect(await copy.client(source, options).pull()).toEqual({ pulled: 2100, repaired: null });
    expect(copy.content).toEqual(source.content);

    await source.put([{ type: 'invoice', id: '1', dataJson: '"new"' }]);
    await source.remove([{ type: 'invoice', id: '2' }]);
    copy.writes = [];
    expect(await copy.client(source, options).pull()).toEqual({ pulled: 2, repaired: 0 });
    expect(copy.writes).toEqual(['upsert invoice 1', 'remove invoice 2']);
    expect(copy.content).toEqual(source.content);
  });

  test('removes what was deleted while its cursor expired, even if it crashes on the way', async () => {
    const [source, copy] = [await newSource(), new MemoryCopy()];
    await source.put([...numbered('invoice', 5), ...numbered('client', 1)]);
    await copy.client(source, options).pull();
    await source.removeForGood([...numbered('invoice', 2), ...numbered('client', 1)]);

    copy.crashAt('before remove');
    await expect(copy.client(source, options).pull()).rejects.toThrow('crash');
    expect(await copy.client(source, options).pull()).toEqual({ pulled: 0, repaired: 3 });
    expect(copy.content).toEqual(source.content);
  });

  test('removes an entity that it stored just before a crash, and that then vanished', async () => {
    const [source, copy] = [await newSource(), new MemoryCopy()];
    await source.put(numbered('invoice', 3));
    copy.crashAt('after upsert');
    await expect(copy.client(source, options).pull()).rejects.toThrow('crash');
    await source.removeForGood(numbered('invoice', 1));
    await copy.client(source, options).pull();
    expect(copy.content).toEqual(source.content);
  });

  test('follows a change of its grant without a restart', async () => {
    const [source, copy] = [await newLastingSource(['invoice']), new MemoryCopy()];
    await source.put([...numbered('invoice', 2), ...numbered('client', 1)]);
    const client = copy.client(source, options);
    await client.pull();
    expect([...copy.rows.keys()]).toEqual(['invoice 0', 'invoice 1']);
    await source.grant(['client']);
    await client.pull();
    expect([...copy.rows.keys()]).toEqual(['client 0']);
  });
});

test('large integers survive', async () => {
  const [source, copy] = [await newLastingSource(), new MemoryCopy()];
  const dataJson = '{ "n": 12345678901234567890, "price": 1.10 }';
  await source.put([{ type: 'a', id: '9007199254740993', dataJson }]);
  await copy.client(source).pull();
  expect(copy.rows.get('a 9007199254740993')).toMatchObject({
    dataJson,
    data: { n: '12345678901234567890', price: 1.1 },
  });
});

test('a drift check mends a damaged copy, and downloads only the buckets that differ', async () => {
  const [source, copy] = [await newLastingSource(), new MemoryCopy()];
  await source.put([...numbered('invoice', 3000), ...numbered('client', 50)]);
  const proxy = await startProxy(source);
  const client = copy.client(proxy);
  await client.pull();
  copy.rows.delete('invoice 5');
  copy.rows.set('invoice 6', { type: 'invoice', id: '6', version: 'old', dataJson: '{}' });
  copy.rows.set('invoice ghost', { type: 'invoice', id: 'ghost', version: '1' });
  copy.rows.set('unknown 1', { type: 'unknown', id: 1, version: 1 });

  expect(await client.check()).toEqual({ pulled: 0, repaired: 4 });
  expect(copy.content).toEqual(source.content);
  const pages = proxy.exchanges.filter(({ operation }) => operation === 'SyncBuckets');
  expect(pages.flatMap(({ data }) => data.page.entities).length).toBeLessThan(200);
  expect(await client.check()).toEqual({ pulled: 0, repaired: 0 });
});

test('writes during a drift check are not taken for drift', async () => {
  const [source, copy] = [await newLastingSource(), new MemoryCopy()];
  await source.put(numbered('invoice', 100));
  const proxy = await startProxy(source, async (operation) => {
    if (operation !== 'SyncDigest') return;
    await source.put([
      { type: 'invoice', id: '50' },
      { type: 'invoice', id: 'new' },
    ]);
    await source.remove(numbered('invoice', 1));
  });
  expect(await copy.client(proxy).check()).toEqual({ pulled: 103, repaired: 0 });
  expect(proxy.exchanges.map(({ operation }) => operation)).not.toContain('SyncBuckets');
  expect(copy.content).toEqual(source.content);
});

describe('a running client', () => {
  test('pulls at once on a webhook', async () => {
    const [source, copy] = [await newLastingSource(), new MemoryCopy()];
    const client = copy.client(source, { pollSeconds: Infinity });
    await source.subscribe(await serve(nodeHandler({ secret: source.secret }, client.notify)));
    const running = client.run();
    await eventually(() => expect(copy.cursor).not.toBeNull());
    await source.put(numbered('invoice', 30));
    await eventually(() => expect(copy.content).toEqual(source.content));
    await client.stop();
    await expect(running).resolves.toBeUndefined();
  });

  test('needs no webhook, outlasts failures on both sides, and checks for drift', async () => {
    const [source, copy] = [await newLastingSource(), new MemoryCopy()];
    const statuses = [502, 429];
    await source.put(numbered('invoice', 3));
    copy.crashAt('after upsert');
    const proxy = await startProxy(source, async () => statuses.shift());
    void copy.client(proxy, { pollSeconds: 0.05, checkSeconds: 0.1 }).run();
    await eventually(() => expect(copy.content).toEqual(source.content));
    expect(copy.errors.map(({ code, message }) => code ?? message)).toEqual([
      'GATEWAY_UNAVAILABLE',
      'GATEWAY_UNAVAILABLE',
      'crash after upsert',
    ]);
    copy.rows.clear();
    await source.put(numbered('client', 1));
    await eventually(() => expect(copy.content).toEqual(source.content));
  });

  test('stops while the gateway is silent', async () => {
    let wasAsked = false;
    const url = await serve(() => (wasAsked = true));
    const copy = new MemoryCopy();
    const client = copy.client({ url, key: 'k', tenant: 't' });
    const running = client.run();
    await eventually(() => expect(wasAsked).toBe(true));
    await client.stop();
    await running;
    expect(copy.errors).toEqual([]);
  });

  test("gives up on a wrong key, tenant or URL, or another tenant's cursor, and leaves the copy alone", async () => {
    const [source, other, copy] = [await newLastingSource(), await newLastingSource(), new MemoryCopy()];
    await source.put(numbered('invoice', 1));
    await copy.client(source).pull();
    for (const [wrong, message] of [
      [{ key: 'wrong' }, /key/],
      [{ tenant: other.tenant }, /no grant/],
      [{ url: await serve((_request, response) => response.writeHead(404).end()) }, /404.*URL/],
      [other, /one cursor a tenant/],
    ]) {
      await expect(copy.client({ ...source, ...wrong }).run()).rejects.toMatchObject({
        code: 'GATEWAY_REFUSED',
        message: expect.stringMatching(message),
      });
    }
    expect(copy.content).toEqual(source.content);
  });
});

test('the resync is acknowledged only when the copy is whole, and only by the integration', async () => {
  const [source, copy] = [await newSource(), new MemoryCopy()];
  await source.subscribe(await serve((_request, response) => response.writeHead(500).end()));
  await source.put(numbered('invoice', 10));
  await eventually(async () => expect(await source.failedStore()).toMatchObject({ discardedCount: 8 }));

  await new MemoryCopy().client(source, { acknowledge: false }).pull();
  await new MemoryCopy().client({ ...source, key: source.adminKey }).pull();
  await expect(
    copy.client(source, { onSynced: () => Promise.reject(new Error('disk full')) }).pull(),
  ).rejects.toThrow('disk full');
  expect(await source.failedStore()).toMatchObject({ resyncRequired: true });
  await copy.client(source).pull();
  expect(await source.failedStore()).toMatchObject({ resyncRequired: false });
});

test('fileCursor carries a client across a restart', async () => {
  const [source, copy] = [await newLastingSource(), new MemoryCopy()];
  const folder = await mkdtemp(join(tmpdir(), 'hookwell-cursor-'));
  const pull = () =>
    copy.client(source, { list: undefined, cursor: fileCursor(join(folder, 'cursor')) }).pull();
  try {
    await source.put(numbered('invoice', 3));
    expect([await pull(), await pull()]).toMatchObject([{ pulled: 3 }, { pulled: 0, repaired: 0 }]);
    expect(await readdir(folder)).toEqual(['cursor']);
  } finally {
    await rm(folder, { recursive: true });
  }
});

test('a saved cursor that was cut short is reported', async () => {
  const [source, copy] = [await newLastingSource(), new MemoryCopy()];
  await copy.client(source, { list: undefined }).pull();
  copy.cursor = copy.cursor.slice(0, 50);
  await expect(copy.client(source, { list: undefined }).pull()).rejects.toThrow(/cut short/);
});

test.each([
  [{ url: 'hooks.example.com' }, /http:\/\//],
  [{ key: null }, /`key`/],
  [{ key: 'a\nb' }, /`key` has a character/],
  [{ tenant: '' }, /`tenant`/],
  [{ remove: null }, /`remove`/],
  [{ cursor: 'abc' }, /`cursor.load`/],
  [{ pollSeconds: 0 }, /`pollSeconds`/],
])('the options %j are refused at once', (options, cause) => {
  expect(() => new MemoryCopy().client({ url: 'http://127.0.0.1', key: 'k', tenant: 't' }, options)).toThrow(
    cause,
  );
});

test('a client stops although fetch never finishes the body of the aborted request', async () => {
  const response = new Response(new ReadableStream());
  const fetch = jest.spyOn(globalThis, 'fetch').mockResolvedValue(response);
  try {
    const client = new MemoryCopy().client({ url: 'http://127.0.0.1', key: 'k', tenant: 't' });
    const running = client.run();
    await eventually(() => expect(response.body.locked).toBe(true));
    await client.stop();
    await expect(running).resolves.toBeUndefined();
  } finally {
    fetch.mockRestore();
  }
});
