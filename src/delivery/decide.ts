import { SECOND } from '../model/clock.js';
import { type NextStep, State } from '../model/delivery.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import type { SendResult } from '../outbound/sender.js';
import { profileOf, retryDelaysOf } from '../profiles/registry.js';

export interface Situation {
  settings: SubscriptionSettings;
  /** Retries used since the ladder last started. */
  ladderStep: number;
  /** Set if the call was made ahead of the ladder, by a circuit breaker: when it would have been made. */
  dueAt: number | null;
  now: number;
  /** From 0 up to 1. */
  random: number;
}

export function isGone(result: Pick<SendResult, 'responseStatus'>, settings: SubscriptionSettings): boolean {
  return result.responseStatus === 410 && profileOf(settings.profile).autoDisable.onGone;
}

/** What follows an attempt. */
export function decide(
  result: SendResult,
  { settings, ladderStep, dueAt, now, random }: Situation,
): NextStep {
  if (result.succeeded) return { state: State.SUCCEEDED };
  if (isGone(result, settings)) return { state: State.FAILED, reason: 'The receiver answered 410 Gone.' };

  const { jitterRatio, retryAfterCapSeconds } = profileOf(settings.profile);
  const requested = Math.min(result.retryAfterSeconds ?? 0, retryAfterCapSeconds);
  // Otherwise a circuit that keeps opening and closing would use up days of ladder in a minute.
  if (dueAt !== null && dueAt > now)
    return {
      state: State.ON_LADDER,
      retryAt: Math.max(dueAt, now + Math.ceil(requested * SECOND)),
      usesRung: false,
    };

  const delay = retryDelaysOf(settings)[ladderStep];
  if (delay === undefined) {
    return { state: State.FAILED, reason: 'Every attempt failed. Mend the receiver, then redeliver.' };
  }
  // Whole seconds, because the shortest rung is one.
  const jittered = delay + Math.floor(delay * jitterRatio * random);
  return {
    state: State.ON_LADDER,
    retryAt: now + Math.ceil(Math.max(jittered, requested) * SECOND),
    usesRung: true,
  };
}
