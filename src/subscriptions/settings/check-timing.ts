import { DAY, SECOND } from '../../model/clock.js';
import type { SubscriptionSettings } from '../../model/subscription.js';
import { type FieldPath, type UserError, userError } from '../../model/user-error.js';

export const MAX_TIMEOUT_SECONDS = 60;
const MAX_RETRIES = 100;
const MAX_RETRY_DELAY_SECONDS = (7 * DAY) / SECOND;

export function checkTiming({ timeoutSeconds, retryDelaysSeconds }: SubscriptionSettings): UserError[] {
  return [
    ...(timeoutSeconds === null
      ? []
      : checkSeconds(timeoutSeconds, ['timeoutSeconds'], 1, MAX_TIMEOUT_SECONDS)),
    ...checkRetryDelays(retryDelaysSeconds ?? []),
  ];
}

export function checkSeconds(seconds: number, field: FieldPath, min: number, max: number): UserError[] {
  if (Number.isInteger(seconds) && seconds >= min && seconds <= max) return [];
  return [
    userError('INVALID', field, `${seconds} is out of range. Use whole seconds from ${min} to ${max}.`),
  ];
}

function checkRetryDelays(delays: readonly number[]): UserError[] {
  if (delays.length > MAX_RETRIES) {
    return [
      userError(
        'TOO_LARGE',
        ['retryDelaysSeconds'],
        `There are ${delays.length} retries. Use at most ${MAX_RETRIES}.`,
      ),
    ];
  }
  return delays.flatMap((delay, index) =>
    checkSeconds(delay, ['retryDelaysSeconds', index], 0, MAX_RETRY_DELAY_SECONDS),
  );
}
