import { LRUCache } from 'lru-cache';
import { SECOND } from '../../model/clock.js';
import { HttpFault } from './responses.js';

const BURST_MS = 2 * SECOND;

/** Allows each key a steady rate, and two seconds' worth at once. It counts in this process alone. */
export class RateLimiter {
  /** For each key, the time at which all its requests so far are paid for. */
  private readonly paidAt = new LRUCache<string, number>({ max: 50_000 });

  constructor(private readonly perSecond: number) {}

  take(keyId: string): void {
    const now = performance.now();
    const paidAt = Math.max(this.paidAt.get(keyId) ?? 0, now) + SECOND / this.perSecond;
    if (paidAt - now <= BURST_MS) return void this.paidAt.set(keyId, paidAt);
    const seconds = Math.ceil((paidAt - now - BURST_MS) / SECOND);
    const message = `This key may make ${this.perSecond} requests a second. Try again in ${seconds} s.`;
    throw new HttpFault('RATE_LIMITED', message, 429, { 'retry-after': String(seconds) });
  }
}
