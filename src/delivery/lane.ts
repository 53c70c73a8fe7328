import type { AttemptResult } from '../model/attempt.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import type { Gate } from './gate.js';

const FIRST_WINDOW = 8;
const WINDOW_WHEN_SLOW = 64;
const WINDOW_WHEN_QUICK = 256;
const QUICK_MS = 250;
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
  /** Whether deliveries wait for room, so that new ones must not be handed over ahead of them. */
  isBehind = false;
  /** Includes the room that a publish has reserved. */
  calling = 0;
  /** What the claim under way is taking. */
  leasing = 0;
  /** Called, and not yet recorded: a crash would send these again. */
  unrecorded = 0;
  bytes = 0;
  gate: Gate | null = null;
  usedAt = 0;
  /** Moves by one with each call, so a receiver that hangs ties up few connections, and one that slows is eased. */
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
    const taken = this.calling + this.leasing;
    return Math.min(cap - taken, 2 * cap - taken - this.unrecorded, paced);
  }

  observe(attempt: AttemptResult, settings: SubscriptionSettings, now: number): void {
    this.window += Math.sign(windowEarnedBy(attempt) - this.window);
    this.gate?.observe(attempt, settings, now);
  }
}

function windowEarnedBy({ succeeded, responseStatus, durationMs }: AttemptResult): number {
  if (responseStatus === null && durationMs >= 1000) return FIRST_WINDOW;
  return succeeded && durationMs < QUICK_MS ? WINDOW_WHEN_QUICK : WINDOW_WHEN_SLOW;
}
