import type { AttemptResult } from '../model/attempt.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import type { Gate } from './gate.js';

export const DEFAULT_MAX_CONCURRENCY = 64;
const FIRST_WINDOW = 8;
const MAX_BYTES = 8 * 1024 * 1024;

/**
 * One subscription's calls in this process. A lane claims only what it can call at once, so its backlog stays
 * in the database, where it holds up nobody.
 */
export class Lane {
  /** Whether the store may have ready deliveries. */
  hasWork = false;
  /** Counts wake-ups, so that a claim can tell whether one came while it ran. */
  wakes = 0;
  calling = 0;
  /** Called, and not yet recorded: a crash would send these again. */
  unrecorded = 0;
  bytes = 0;
  gate: Gate | null = null;
  usedAt = 0;
  /** Grows with each answer, so a receiver that hangs ties up few connections. */
  private window = FIRST_WINDOW;

  constructor(readonly subscriptionId: string) {}

  get isIdle(): boolean {
    return !this.hasWork && this.calling + this.unrecorded === 0;
  }

  get freeBytes(): number {
    return MAX_BYTES - this.bytes;
  }

  room(settings: SubscriptionSettings, now: number): number {
    if (this.freeBytes <= 0) return 0;
    const cap = settings.maxConcurrency ?? this.window;
    const paced = this.gate?.room(settings, this.calling, now) ?? Infinity;
    return Math.min(cap - this.calling, 2 * cap - this.calling - this.unrecorded, paced);
  }

  observe(attempt: AttemptResult, settings: SubscriptionSettings, now: number): void {
    const wasLeftWaiting = attempt.responseStatus === null && attempt.durationMs >= 1000;
    const window = this.window + (wasLeftWaiting ? -1 : 1);
    this.window = Math.min(Math.max(window, FIRST_WINDOW), DEFAULT_MAX_CONCURRENCY);
    this.gate?.observe(attempt, settings, now);
  }
}
