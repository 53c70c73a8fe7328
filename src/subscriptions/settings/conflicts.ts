import { patternsOverlap } from '../../model/patterns.js';
import type { SubscriptionSettings } from '../../model/subscription.js';
import { quote, type UserError, userError } from '../../model/user-error.js';
import { profileOf } from '../../profiles/registry.js';

/** `siblings` are the integration's other subscriptions, without the deleted ones. */
export function conflictsWith(
  settings: SubscriptionSettings,
  siblings: readonly SubscriptionSettings[],
): UserError[] {
  if (!profileOf(settings.profile).uniqueUrlPerEventType) return [];
  const taken = siblings
    .filter(({ profile, url }) => profile === settings.profile && url === settings.url)
    .flatMap(({ eventTypes }) => eventTypes);
  const repeated = settings.eventTypes.find((pattern) =>
    taken.some((other) => patternsOverlap(pattern, other)),
  );
  if (repeated === undefined) return [];
  const message =
    `This URL is already registered for ${quote(repeated)}, and the ${settings.profile} profile allows that once. ` +
    'Change the existing subscription, or use another URL.';
  return [userError('ALREADY_EXISTS', ['url'], message)];
}
