import { randomUUID } from 'node:crypto';
import type { StoredEvent } from '../model/event.js';
import type { Call } from '../profiles/profile.js';
import type { Endpoint } from './endpoint.js';

/** A call about nothing, for trying an endpoint out. */
export function testCall(
  { profile, recipient }: Endpoint,
  tenant: string,
  now: number,
): { call: Call; body: string } {
  const event: StoredEvent = {
    id: randomUUID(),
    tenant,
    type: 'webhook.test',
    occurredAt: now,
    entity: null,
    dataJson: JSON.stringify({ subscriptionId: recipient.subscriptionId }),
    previousAttributesJson: null,
    parents: null,
    actor: null,
  };
  const call = { recipient, event, deliveryId: randomUUID(), earlierAttempts: 0, now };
  return { call, body: profile.testBody?.(call) ?? profile.body(call) };
}
