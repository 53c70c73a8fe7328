import { RawJson } from '../../../model/exact-json.js';
import type { Subscription } from '../../../model/subscription.js';
import { apiVersionOf, profileOf, retryDelaysOf, timeoutSecondsOf } from '../../../profiles/registry.js';
import type { WebhookSubscriptionType } from './subscription.type.js';

/** A subscription as the API shows it, with its profile's defaults filled in. */
export function subscriptionNode(subscription: Subscription): WebhookSubscriptionType {
  const { id, integrationId, status, statusReason, createdAt, settings } = subscription;
  const { filter, promotedFromId: _, ...shown } = settings;
  const values = (texts: string[] | null): RawJson[] | null =>
    texts?.map((text) => new RawJson(text)) ?? null;
  return {
    id,
    integrationId,
    status,
    statusReason,
    createdAt,
    ...shown,
    retryDelaysSeconds: [...retryDelaysOf(settings)],
    timeoutSeconds: timeoutSecondsOf(settings),
    apiVersion: apiVersionOf(settings),
    secretRevealable: profileOf(settings.profile).secretRevealable,
    challenge: settings.challenge ?? false,
    circuitBreaker: settings.circuitBreaker ?? false,
    ordered: settings.ordered ?? false,
    skipOwnChanges: settings.skipOwnChanges ?? false,
    filter: filter && {
      ...filter,
      data: filter.data.map((each) => ({ ...each, oneOf: values(each.oneOf), noneOf: values(each.noneOf) })),
    },
  };
}
