/** The drift check's hash. Receivers compute it too, so it is public: docs/receivers.md defines it. */
import { hash } from 'node:crypto';
import { Fault } from '../model/fault.js';

const MAX_BUCKET_COUNT = 4096;

interface Digest {
  count: number;
  hash: string;
}

export interface TypeDigest extends Digest {
  type: string;
  buckets: (Digest & { index: number })[];
}

export function checkBucketCount(bucketCount: number): void {
  if (bucketCount >= 1 && bucketCount <= MAX_BUCKET_COUNT) return;
  throw new Fault('BAD_USER_INPUT', `\`bucketCount\` is ${bucketCount}. Use 1 to ${MAX_BUCKET_COUNT}.`);
}

export function bucketOf(id: string, bucketCount: number): number {
  return bucketCount === 1 ? 0 : parseInt(hash('sha256', id).slice(0, 8), 16) % bucketCount;
}

class Sum {
  private count = 0;
  private bits = 0n;

  add(bits: bigint): void {
    this.count++;
    this.bits ^= bits;
  }

  digest(): Digest {
    return { count: this.count, hash: this.bits.toString(16).padStart(16, '0') };
  }
}

export class TypeSum {
  private readonly whole = new Sum();
  private readonly buckets: Sum[] = [];

  constructor(
    private readonly type: string,
    private readonly bucketCount: number,
  ) {}

  add(id: string, version: number): void {
    const bits = BigInt(`0x${hash('sha256', `${id}\n${version}`).slice(0, 16)}`);
    this.whole.add(bits);
    (this.buckets[bucketOf(id, this.bucketCount)] ??= new Sum()).add(bits);
  }

  digest(): TypeDigest {
    // `flatMap` skips the holes, which are the empty buckets.
    const buckets = this.buckets.flatMap((sum, index) => ({ index, ...sum.digest() }));
    return { type: this.type, ...this.whole.digest(), buckets };
  }
}
