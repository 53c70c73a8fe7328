/** The receiver's half of the drift check. docs/receivers.md defines the hash. */
import { hash } from 'node:crypto';
import type { EntityVersion } from './sync-options.js';

export interface BucketDigest {
  index: number;
  count: number;
  hash: string;
}

export function bucketOf(id: string, bucketCount: number): number {
  return bucketCount === 1 ? 0 : parseInt(hash('sha256', id).slice(0, 8), 16) % bucketCount;
}

/** Starts as the gateway's digest of one type. Taking the copy's entities out of it leaves the difference. */
export class DigestDifference {
  private readonly rest = new Map<number, { count: number; hash: bigint }>();

  constructor(
    readonly bucketCount: number,
    buckets: readonly BucketDigest[],
  ) {
    for (const { index, count, hash } of buckets) this.rest.set(index, { count, hash: BigInt(`0x${hash}`) });
  }

  subtract({ id, version }: EntityVersion): void {
    const index = bucketOf(id, this.bucketCount);
    const bucket = this.rest.get(index) ?? { count: 0, hash: 0n };
    bucket.count--;
    bucket.hash ^= BigInt(`0x${hash('sha256', `${id}\n${version}`).slice(0, 16)}`);
    this.rest.set(index, bucket);
  }

  differingBuckets(): number[] {
    return [...this.rest].filter(([, rest]) => rest.count !== 0 || rest.hash !== 0n).map(([index]) => index);
  }
}
