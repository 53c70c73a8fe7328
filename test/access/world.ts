import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll } from '@jest/globals';
import { newAuthority } from '../outbound/certificates.js';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';

/** Stands in everything that belongs to the owner, so an answer without it shows nothing of theirs. */
export const OWNED = 'owned-by-the-owner';

export type World = Awaited<ReturnType<typeof buildWorld>>;

/** An integration with one of everything, and a key for each kind of caller around it. */
export function useWorld(gateway: TestGateway): World {
  const world = {} as World;
  const receiver = createServer((_request, response) => response.writeHead(500).end(OWNED));
  beforeAll(async () => {
    await once(receiver.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/${OWNED}`;
    Object.assign(world, await buildWorld(gateway, url));
  });
  afterAll(() => receiver.close().closeAllConnections());
  return world;
}

async function buildWorld(gateway: TestGateway, url: string) {
  const { admin } = gateway;
  const stage = 'STAGING';
  const owner = await setScene(gateway, { stage });
  const { tenant, integrationId } = owner;
  const neighbour = await setScene(gateway, { stage, tenant, eventTypes: ['x.*'], entityTypes: ['x'] });
  const stranger = await setScene(gateway, { stage, eventTypes: ['x.*'], entityTypes: ['x'] });
  const production = await setScene(gateway);
  await admin.must('integrationUpdate', { id: integrationId, input: { name: OWNED } });

  const newKey = (input: object) => admin.must('apiKeyCreate', { input }, 'apiKey key { id }');
  const newName = async (mutation: string, field = 'name') => {
    const name = randomUUID();
    await admin.must(mutation, { input: { [field]: name } });
    return name;
  };
  const newSubscription = async (profile = 'STANDARD'): Promise<string> => {
    const input = {
      url,
      profile,
      name: OWNED,
      eventTypes: ['invoice.*'],
      retryDelaysSeconds: [],
      sendTest: false,
    };
    const created = await owner.client.must(
      'webhookSubscriptionCreate',
      { input },
      'webhookSubscription { id }',
    );
    return created.webhookSubscription.id;
  };
  const pendingPromotion = async (): Promise<string | undefined> =>
    (await owner.client.call('promotions', { status: 'PENDING' }, 'nodes { id }')).nodes[0]?.id;
  const requestPromotion = async (): Promise<string> => {
    const input = { note: OWNED, subscriptions: [{ webhookSubscriptionId: subscriptionId, url }] };
    return (await owner.client.must('promotionRequest', { input }, 'promotion { id }')).promotion.id;
  };

  const subscriptionId = await newSubscription();
  const [eventId] = await owner.publish(invoiceEvent(OWNED, 'UPDATE', { note: OWNED }));
  const [{ id: deliveryId }] = await owner.settled('FAILED', 1);
  await requestPromotion();
  await admin.must('eventTypeSet', { input: { name: 'invoice.updated', description: OWNED } });
  await admin.must('entityTypeSet', { input: { name: 'invoice', description: OWNED } });

  const revoked = await newKey({ kind: 'ADMIN' });
  await admin.must('apiKeyRevoke', { id: revoked.key.id });
  const link = await owner.client.must('portalLinkCreate', { input: { readOnly: true } }, 'token');
  const publisherOf = async (code: string) => (await newKey({ kind: 'PUBLISHER', tenants: [code] })).apiKey;

  return {
    url,
    owner,
    tenant,
    productionTenant: production.tenant,
    integrationId,
    subscriptionId,
    eventId,
    deliveryId: deliveryId as string,
    cursor: (await owner.client.call('resync', { tenant }, 'cursor')).cursor as string,
    admin,
    keys: {
      nobody: null,
      revoked: revoked.apiKey,
      publisher: await publisherOf(tenant),
      foreignPublisher: await publisherOf(stranger.tenant),
      /** Another integration in the same tenant, which is granted other types. */
      neighbour: neighbour.apiKey,
      /** An integration in another tenant. */
      stranger: stranger.apiKey,
      readOnlyLink: link.token,
      owner: owner.apiKey,
      admin: admin.key,
    } satisfies Record<string, string | null>,

    // Spares, for the mutations that use something up.
    newSubscription,
    newName,
    newKeyId: async () => (await newKey({ kind: 'PUBLISHER' })).key.id,
    newScene: () => setScene(gateway),
    newCertificate: () => newAuthority('client').cert,
    withPromotion: async () => (await pendingPromotion()) ?? requestPromotion(),
    async withoutPromotion() {
      const id = await pendingPromotion();
      if (id) await admin.must('promotionReject', { id });
    },
  };
}
