import type { StoredEvent } from '../model/event.js';
import type { Delivery } from '../model/delivery.js';
import type { Header, HttpMethod } from '../model/subscription.js';
import { recipientOf } from '../outbound/recipient.js';
import { staticHeaders } from '../outbound/static-headers.js';
import { profileOf } from '../profiles/registry.js';
import type { Runtime } from '../runtime.js';
import { withCredentials } from '../store/credentials.js';

const MASK = '••••••••';

export interface DescribedRequest {
  method: HttpMethod;
  url: string;
  headers: Header[];
  body: string;
}

/** The call that the subscription's present settings make for a delivery. Requests are not stored: they hold secrets. */
export async function describeRequest(
  { directory, vault, sender, clock }: Runtime,
  delivery: Delivery,
  event: StoredEvent,
): Promise<DescribedRequest> {
  const target = await withCredentials(vault, directory.view.subscriptions.get(delivery.subscriptionId)!);
  const { settings, credentials } = target;
  const profile = profileOf(settings.profile);
  const earlierAttempts = Math.max(delivery.attemptCount - 1, 0);
  const now = delivery.attemptCount === 0 ? clock() : delivery.changedAt;
  const call = {
    recipient: recipientOf(target, sender.deps),
    event,
    deliveryId: delivery.id,
    earlierAttempts,
    now,
  };

  const plain = staticHeaders(credentials.headers.map(({ name }) => ({ name, value: MASK })));
  const headers = [
    ...plain.flatMap((name, index) => (index % 2 === 0 ? [{ name, value: plain[index + 1]! }] : [])),
    ...Object.entries(profile.headers).map(([name, valueOf]) => ({ name, value: valueOf(call) })),
    { name: profile.signatureHeader, value: MASK },
    ...((credentials.oauth1 ?? credentials.oauth2) ? [{ name: 'authorization', value: MASK }] : []),
  ];
  const url = new URL(settings.url);
  return {
    method: settings.method,
    url: url.origin + url.pathname + (url.search && `?${MASK}`),
    headers,
    body: profile.body(call),
  };
}
