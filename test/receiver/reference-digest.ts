import { createHash } from 'node:crypto';

const sha256 = (text) => createHash('sha256').update(text).digest();

function sum(entities) {
  const bits = entities.reduce(
    (all, { id, version }) => all ^ sha256(`${id}\n${version}`).readBigUInt64BE(),
    0n,
  );
  return { count: entities.length, hash: bits.toString(16).padStart(16, '0') };
}

export function referenceBucket(id, bucketCount) {
  return sha256(id).readUInt32BE() % bucketCount;
}

/** `types` of a digest, computed as docs/receivers.md defines it and with no code of the product. */
export function referenceDigest(entities, bucketCount = 1) {
  const all = [...entities];
  return [...new Set(all.map(({ type }) => type))].sort().map((type) => {
    const ofType = all.filter((entity) => entity.type === type);
    const indexes = ofType.map(({ id }) => referenceBucket(id, bucketCount));
    const buckets = [...new Set(indexes)]
      .sort((one, other) => one - other)
      .map((index) => ({ index, ...sum(ofType.filter((_, at) => indexes[at] === index)) }));
    return { type, ...sum(ofType), buckets };
  });
}
