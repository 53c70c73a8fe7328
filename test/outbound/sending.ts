import { randomUUID } from 'node:crypto';
import { afterEach } from '@jest/globals';
import { exportJWK, generateKeyPair } from 'jose';
import type { EntityChange, StoredEvent } from '../../src/model/event.js';
import { DestinationGuard } from '../../src/outbound/destination-guard.js';
import { type Message, Sender, type SenderDependencies, type Target } from '../../src/outbound/sender.js';
import { profileOf } from '../../src/profiles/registry.js';
import { draftSubscription } from '../../src/subscriptions/settings/draft-subscription.js';
import type { SubscriptionCreateInput } from '../../src/subscriptions/settings/inputs.js';
import { startReceiver } from './receiver.js';

type Input = Partial<SubscriptionCreateInput>;

export const DELIVERY_ID = '0193b6a0-5c1e-7000-8000-000000000002';
export const ENTITY: EntityChange = { type: 'invoice', id: '42', change: 'UPDATE', version: '7' };

/** The event behind the examples in docs/profiles.md. */
export const EVENT: StoredEvent = {
  id: '0193b6a0-5c1e-7000-8000-000000000001',
  tenant: 'acme',
  type: 'invoice.updated',
  occurredAt: Date.parse('2026-01-05T09:30:00.120Z'),
  entity: ENTITY,
  dataJson: '{"id":"42","total":120}',
  previousAttributesJson: '{"total":100}',
  parents: { company: '9' },
  actor: { id: 'u1', type: 'user', source: 'web' },
};

/** Every name leads to loopback, so no test asks DNS. */
export const loopbackGuard = new DestinationGuard(['127.0.0.1/32'], () => Promise.resolve(['127.0.0.1']));

export async function newGatewayKey() {
  const { privateKey, publicKey } = await generateKeyPair('RS256');
  return { kid: 'key-1', privateKey, keySet: { keys: [{ ...(await exportJWK(publicKey)), kid: 'key-1' }] } };
}

export const gatewayKey = await newGatewayKey();

const senders: Sender[] = [];
afterEach(() => Promise.all(senders.splice(0).map((sender) => sender.close())));

export function senderWith(deps: Partial<SenderDependencies> = {}): Sender {
  const sender = new Sender({
    guard: loopbackGuard,
    clock: Date.now,
    publicUrl: () => 'https://hooks.example.com/',
    signingKey: () => Promise.resolve(gatewayKey),
    linkTemplate: () => null,
    ...deps,
  });
  senders.push(sender);
  return sender;
}

export async function targetFor(url: string, input: Input = {}): Promise<Target> {
  const mustSupplySecret = profileOf(input.profile ?? 'STANDARD').signing.secret?.generate === null;
  const secret = mustSupplySecret ? randomUUID() : null;
  const { draft, userErrors } = await draftSubscription(
    { url, eventTypes: ['*'], name: 'Test', secret, ...input },
    loopbackGuard,
  );
  if (!draft) throw new Error(JSON.stringify(userErrors));
  return { id: randomUUID(), revision: 1, ...draft };
}

export function message(event: Partial<StoredEvent> = {}): Message {
  return { event: { ...EVENT, ...event }, deliveryId: DELIVERY_ID, earlierAttempts: 0 };
}

export async function sendTo(url: string, input: Input = {}, deps: Partial<SenderDependencies> = {}) {
  return senderWith(deps).send(await targetFor(url, input), message());
}

/** Sends one event to a new receiver and returns what arrived. */
export async function captureCall(
  input: Input,
  event: Partial<StoredEvent> = {},
  deps: Partial<SenderDependencies> = {},
) {
  const receiver = await startReceiver();
  const target = await targetFor(receiver.url, input);
  await senderWith(deps).send(target, message(event));
  return { request: receiver.only(), target };
}
