import { SECOND } from '../model/clock.js';
import { type NextStep, State } from '../model/delivery.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import type { SendResult } from '../outbound/sender.js';
import { profileOf, retryDelaysOf } from '../profiles/registry.js';

export interface Situation {
  settings: SubscriptionSettings;
  /** Retries used since the ladder last started. */
  ladderStep: number;
  now: number;
  /** From 0 up to 1. */
  random: number;
}

export function isGone(result: Pick<SendResult, 'responseStatus'>, settings: SubscriptionSettings): boolean {
  return result.responseStatus === 410 && profileOf(settings.profile).autoDisable.onGone;
}

/** What follows an attempt. */
export function decide(result: SendResult, { settings, ladderStep, now, random }: Situation): NextStep {
  if (result.succeeded) return { state: State.SUCCEEDED };
  if (isGone(result, settings)) return { state: State.FAILED, reason: 'The receiver answered 410 Gone.' };

  const delay = retryDelaysOf(settings)[ladderStep];
  if (delay === undefined) {
    return { state: State.FAILED, reason: 'Every attempt failed. Mend the receiver, then redeliver.' };
  }
  const { jitterRatio, retryAfterCapSeconds } = profileOf(settings.profile);
  // Whole seconds, because the shortest rung is one.
  const jittered = delay + Math.floor(delay * jitterRatio * random);
  const requested = Math.min(result.retryAfterSeconds ?? 0, retryAfterCapSeconds);
  return {
    state: State.ON_LADDER,
    retryAt: now + Math.ceil(Math.max(jittered, requested) * SECOND),
    usesRung: true,
  };
}
