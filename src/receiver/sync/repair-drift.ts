/**
 * The drift check. One digest of each type shows whether anything differs. If so, the types that differ are
 * split into buckets, and only the buckets that differ are downloaded.
 *
 * Writers need not pause: a digest describes the gateway at the copy's cursor, and names the entities that
 * have changed since. Both sides leave those out, and the next pull brings them.
 */
import type { Copy } from './copy.js';
import { bucketOf, DigestDifference } from './digest.js';
import type { BucketSelection, Source, SourceDigest } from './source.js';
import { VersionIndex } from './version-index.js';

const ENTITIES_A_BUCKET = 32;
const MAX_BUCKET_COUNT = 4096;

/** Returns how many entities it stored or removed. Call when the copy has a cursor. */
export async function repairDrift(source: Source, copy: Copy): Promise<number> {
  const cursor = copy.cursor!;
  const whole = await source.digest(cursor, 1);
  let repaired = 0;
  for (const { type } of await differences(copy, whole, 1)) {
    const count = whole.types.find((each) => each.type === type)?.buckets[0]?.count ?? 0;
    const bucketCount = Math.min(MAX_BUCKET_COUNT, Math.ceil((count + 1) / ENTITIES_A_BUCKET));
    const split = await source.digest(cursor, bucketCount, type);
    const [selection] = await differences(copy, split, bucketCount, type);
    if (selection) repaired += await repairBuckets(source, copy, selection, BigInt(split.throughVersion));
  }
  return repaired;
}

async function differences(
  copy: Copy,
  digest: SourceDigest,
  bucketCount: number,
  onlyType?: string,
): Promise<BucketSelection[]> {
  const changed = new VersionIndex();
  for (const key of digest.changed) changed.set(key, '');
  const types = new Map(
    digest.types.map(({ type, buckets }) => [type, new DigestDifference(bucketCount, buckets)]),
  );
  for await (const entity of copy.list()) {
    if (entity.type !== (onlyType ?? entity.type) || changed.get(entity) !== undefined) continue;
    if (!types.has(entity.type)) types.set(entity.type, new DigestDifference(bucketCount, []));
    types.get(entity.type)!.subtract(entity);
  }
  return [...types]
    .map(([type, difference]) => ({ type, bucketCount, buckets: difference.differingBuckets() }))
    .filter(({ buckets }) => buckets.length > 0);
}

async function repairBuckets(
  source: Source,
  copy: Copy,
  selection: BucketSelection,
  throughVersion: bigint,
): Promise<number> {
  const { type, bucketCount } = selection;
  const buckets = new Set(selection.buckets);
  const unmatched = new Map<string, string>();
  for await (const { id, version, ...entity } of copy.list()) {
    if (entity.type === type && buckets.has(bucketOf(id, bucketCount))) unmatched.set(id, version);
  }

  let repaired = 0;
  for await (const { entities } of source.buckets(selection)) {
    const wrong = entities.filter(
      ({ id, version, deleted }) =>
        BigInt(version) <= throughVersion && (deleted ? unmatched.has(id) : unmatched.get(id) !== version),
    );
    await copy.apply(wrong);
    repaired += wrong.length;
    for (const { id } of entities) unmatched.delete(id);
  }
  await copy.remove(Array.from(unmatched.keys(), (id) => ({ type, id })));
  return repaired + unmatched.size;
}
