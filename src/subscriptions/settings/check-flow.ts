import type { SubscriptionSettings } from '../../model/subscription.js';
import { type UserError, userError } from '../../model/user-error.js';
import { checkSeconds } from './check-timing.js';

const MAX_CONCURRENCY = 1000;
const MAX_RATE = 100_000;
const MAX_COALESCE_SECONDS = 3600;

export function checkFlow({
  maxConcurrency,
  rateLimitPerSecond,
  coalesceSeconds,
  payloadMode,
}: SubscriptionSettings): UserError[] {
  const errors = [
    ...checkCount(maxConcurrency, 'maxConcurrency', MAX_CONCURRENCY),
    ...checkCount(rateLimitPerSecond, 'rateLimitPerSecond', MAX_RATE),
  ];
  if (coalesceSeconds == null) return errors;
  if (payloadMode === 'FULL') {
    const message =
      'Only thin notifications can stand for one another. Set `payloadMode` to THIN, or leave this out.';
    errors.push(userError('INVALID', ['coalesceSeconds'], message));
  }
  return [...errors, ...checkSeconds(coalesceSeconds, ['coalesceSeconds'], 1, MAX_COALESCE_SECONDS)];
}

function checkCount(count: number | null | undefined, field: string, max: number): UserError[] {
  if (count == null || (Number.isInteger(count) && count >= 1 && count <= max)) return [];
  return [
    userError('INVALID', [field], `${count} is out of range. Use a whole number from 1 to ${max}, or null.`),
  ];
}
