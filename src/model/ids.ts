import { randomFillSync } from 'node:crypto';
import { v7 } from 'uuid';

const UUID = /^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/;
const LATEST_TIME = 2 ** 48 - 1;

// Asking the system for 16 random bytes at a time would cost more than the rest of an id.
const entropy = new Uint8Array(16 * 256);
let entropyUsed = entropy.length;
let sequence = 0;

/** A version 7 UUID. Ids sort by time, so an index on them also serves "newest first" and retention. */
export function newId(now: number): string {
  if (entropyUsed === entropy.length) {
    randomFillSync(entropy);
    entropyUsed = 0;
  }
  const random = entropy.subarray(entropyUsed, (entropyUsed += 16));
  sequence = (sequence + 1) % 2 ** 31;
  return v7({ msecs: now, seq: sequence, random });
}

export function isId(text: string): boolean {
  return UUID.test(text);
}

export function timeOfId(id: string): number {
  return Number.parseInt(id.slice(0, 8) + id.slice(9, 13), 16);
}

/** Sorts below every id made at that time or later, and above every earlier one. */
export function idFloor(time: number): string {
  const hex = Math.min(Math.max(time, 0), LATEST_TIME).toString(16).padStart(12, '0');
  return `${hex.slice(0, 8)}-${hex.slice(8)}-0000-0000-000000000000`;
}
