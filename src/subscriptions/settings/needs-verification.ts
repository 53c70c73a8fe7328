import type { SubscriptionSettings } from '../../model/subscription.js';

/** Whether an update must pass the endpoint check before it is stored. */
export function needsVerification(before: SubscriptionSettings, after: SubscriptionSettings): boolean {
  return after.url !== before.url || (after.challenge === true && !before.challenge);
}
