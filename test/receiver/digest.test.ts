import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { createConnection } from 'mysql2/promise';
import { MODES } from '../support/backend.js';
import { MemoryCopy } from './memory-copy.js';
import { referenceBucket, referenceDigest } from './reference-digest.js';
import { numbered, useSources } from './source.js';

async function bucketPages(source, variables) {
  const pages = [];
  do {
    const args = { tenant: source.tenant, after: pages.at(-1)?.cursor, ...variables };
    pages.push(await source.client.call('resyncBuckets', args, 'entities { id deleted } cursor hasMore'));
  } while (pages.at(-1).hasMore);
  return pages.map(({ entities }) => entities);
}

async function copyOf(source) {
  const copy = new MemoryCopy();
  await copy.client(source).pull();
  return copy;
}

describe.each(MODES)('%s', (mode) => {
  const newSource = useSources(mode);

  test('a digest is the documented sum over the live entities, whole and in buckets', async () => {
    const source = await newSource();
    expect(await source.digest()).toEqual({ throughVersion: '0', types: [], changed: [], exact: true });
    const lookalikes = ['a', 'A', 'a ', ' a', 'á', '😀', '\uffee', "'?"].map((id) => ({
      type: 'Invoice',
      id,
    }));
    await source.put([...numbered('invoice', 4100), ...lookalikes, ...numbered('gone', 1)]);
    await source.remove([...numbered('invoice', 7), ...numbered('gone', 1)]);
    const { rows } = await copyOf(source);

    expect((await source.digest()).types).toEqual(referenceDigest(rows.values()));
    const inBuckets = referenceDigest(rows.values(), 37);
    expect((await source.digest({ bucketCount: 37 })).types).toEqual(inBuckets);
    expect((await source.digest({ bucketCount: 37, type: 'Invoice' })).types).toEqual([inBuckets[0]]);
    expect((await source.digest({ bucketCount: 37, entityTypes: ['invoice'] })).types).toEqual([
      inBuckets[1],
    ]);
  });

  test('a digest at a cursor matches the copy at that cursor while others write', async () => {
    const source = await newSource();
    const entities = numbered('invoice', 6500);
    await source.put(entities);
    const { rows, cursor } = await copyOf(source);
    let isWriting = true;
    const writer = (async () => {
      for (let turn = 0; isWriting; turn++) {
        await source[turn % 3 ? 'put' : 'remove']([entities[(turn * 2477) % entities.length]]);
      }
    })();

    const sizes = new Set();
    while (sizes.size < 4) {
      const { types, changed, exact } = await source.digest({ cursor });
      const left = new Set(changed.map(({ id }) => id));
      expect({ exact, types }).toEqual({
        exact: true,
        types: referenceDigest([...rows.values()].filter(({ id }) => !left.has(id))),
      });
      sizes.add(changed.length);
    }
    isWriting = false;
    await writer;
  });

  test('buckets hold their entities and tombstones, page by page', async () => {
    const source = await newSource();
    const entities = numbered('invoice', 2100);
    await source.put([...entities, ...numbered('client', 20)]);
    await source.remove(entities.slice(0, 100));
    const pages = await bucketPages(source, { type: 'invoice', bucketCount: 8, buckets: [1, 6], first: 200 });
    const expected = entities.filter(({ id }) => [1, 6].includes(referenceBucket(id, 8))).map(({ id }) => id);
    expect(pages).toHaveLength(3);
    expect(pages.flat()).toEqual(expected.sort().map((id) => ({ id, deleted: Number(id) < 100 })));
  });

  test('neither query shows what is not granted', async () => {
    const [source, other] = [await newSource(['billing.*']), await newSource()];
    await source.put(numbered('billing.invoice', 1));
    const { cursor } = await copyOf(source);
    await source.put(numbered('salary', 1));
    expect(await source.digest({ cursor })).toMatchObject({
      types: [{ type: 'billing.invoice' }],
      changed: [],
    });
    expect(await source.digest({ cursor, type: 'salary' })).toMatchObject({ types: [], changed: [] });
    const all = { type: 'salary', bucketCount: 1, buckets: [0] };
    expect(await bucketPages(source, all)).toEqual([[]]);
    await expect(source.digest({ entityTypes: ['salary'] })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(other.digest({ tenant: source.tenant })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(bucketPages(other, { ...all, tenant: source.tenant })).rejects.toMatchObject({
      code: 'FORBIDDEN',
    });
    await source.grant(['*']);
    await expect(source.digest({ cursor })).rejects.toMatchObject({ code: 'CURSOR_EXPIRED' });
  });
});

describe('limits', () => {
  const newSource = useSources('embedded');

  test('a page of large entities ends early', async () => {
    const source = await newSource();
    const dataJson = JSON.stringify('x'.repeat(250_000));
    for (const entity of numbered('file', 40)) await source.put([{ ...entity, dataJson }]);
    const pages = await bucketPages(source, { type: 'file', bucketCount: 1, buckets: [0] });
    expect(pages.map((page) => page.length)).toEqual([33, 7]);
  });

  test('bad arguments are named', async () => {
    const source = await newSource();
    const buckets = (wrong) => bucketPages(source, { type: 'a', bucketCount: 4, buckets: [0], ...wrong });
    for (const [ask, name] of [
      [() => source.digest({ bucketCount: 0 }), 'bucketCount'],
      [() => source.digest({ bucketCount: 4097 }), 'bucketCount'],
      [() => source.digest({ cursor: 'nonsense' }), 'cursor'],
      [() => source.digest({ entityTypes: [] }), 'entityTypes'],
      [() => buckets({ buckets: [4] }), 'buckets'],
      [() => buckets({ first: 1001 }), 'first'],
      [() => buckets({ after: 'nonsense' }), 'after'],
    ]) {
      await expect(ask()).rejects.toMatchObject({
        code: 'BAD_USER_INPUT',
        message: expect.stringContaining(`\`${name}\``),
      });
    }
  });
});

// The limits are not in the SQL, so one mode is enough for so many entities.
describe('at the limits', () => {
  const newSource = useSources('embedded');

  test('too many changes since the cursor make a digest inexact, and too many buckets are refused', async () => {
    const source = await newSource();
    const { cursor } = await copyOf(source);
    await source.put([...'abcdefghijklmnopqrstuvwxyz'].flatMap((type) => numbered(type, 720)));
    const { changed, exact } = await source.digest({ cursor });
    expect([changed.length, exact]).toEqual([10_000, false]);
    await expect(source.digest({ bucketCount: 4096 })).rejects.toThrow(/Name one `type`/);
  });
});

test("the guide's test values and its SQL agree with the definition", async () => {
  const guide = readFileSync('docs/receivers.md', 'utf8');
  const rows = [...guide.matchAll(/^\| `(\S+)` +\| (\d+) +\| `(\w{16})` \| (\d+)/gm)];
  const entities = rows.map(([, id, version]) => ({ type: 'invoice', id, version }));
  expect(entities.map((entity) => referenceDigest([entity], 16)[0].buckets)).toEqual(
    rows.map(([, , , hash, index]) => [{ index: Number(index), count: 1, hash }]),
  );
  const both = { type: 'invoice', count: 2, hash: /^\| both .*`(\w{16})`/m.exec(guide)[1] };
  expect(referenceDigest(entities)).toMatchObject([both]);

  const connection = await createConnection(process.env.HOOKWELL_TEST_DATABASE_URL);
  const copy = entities
    .map(({ id, version }) => `SELECT 'invoice' type, '${id}' id, ${version} version`)
    .join(' UNION ');
  const statement = /```sql\n(.*?)```/s.exec(guide)[1].replace('FROM copy', `FROM (${copy}) copy`);
  const [summed] = await connection.query(statement).finally(() => connection.end());
  expect(summed).toEqual([both]);
});
