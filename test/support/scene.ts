import { randomBytes } from 'node:crypto';
import { expect } from '@jest/globals';
import type { Client } from './client.js';
import { type Answer, startReceiver } from './receiver.js';
import { eventually } from './wait.js';

const DELIVERY = `id status statusReason attemptCount nextAttemptAt retainedUntil event { id type data }
  webhookSubscription { id } attempts { number succeeded responseStatus responseBody error }`;

export type Scene = Awaited<ReturnType<typeof setScene>>;

export interface SceneOptions {
  /** Joins a tenant that exists. */
  tenant?: string;
  stage?: string;
  eventTypes?: string[];
  entityTypes?: string[];
}

/** A tenant and an integration of the test's own, so that tests can share a gateway. */
export async function setScene(
  gateway: { admin: Client; as: (key: string) => Client },
  options: SceneOptions = {},
) {
  const { admin } = gateway;
  const {
    tenant = `t-${randomBytes(4).toString('hex')}`,
    stage,
    eventTypes = ['*'],
    entityTypes = ['*'],
  } = options;
  if (!options.tenant) await admin.must('tenantCreate', { input: { code: tenant, stage } });
  const input = { name: `Receiver of ${tenant}`, stage, grants: [{ tenant, eventTypes, entityTypes }] };
  const { integration, apiKey } = await admin.must(
    'integrationCreate',
    { input },
    'integration { id } apiKey',
  );
  const client = gateway.as(apiKey);

  /** Newest first. */
  const deliveries = async (filter: object = {}): Promise<any[]> =>
    (await client.call('deliveries', { filter, first: 500 }, `nodes { ${DELIVERY} }`)).nodes;

  return {
    tenant,
    integrationId: integration.id as string,
    apiKey: apiKey as string,
    client,
    deliveries,

    /** Subscribes a new receiver to everything, without a test call, unless `fields` say otherwise. */
    async subscribe(fields: object = {}, answer?: Answer) {
      const receiver = await startReceiver(answer);
      const input = { url: receiver.url, eventTypes: ['*'], sendTest: false, ...fields };
      const created = await client.must(
        'webhookSubscriptionCreate',
        { input },
        'webhookSubscription { id } secret',
      );
      return Object.assign(receiver, {
        id: created.webhookSubscription.id as string,
        secret: created.secret as string,
      });
    },

    /** Returns the events' ids. */
    async publish(...events: object[]): Promise<string[]> {
      const filled = events.map((event) => ({ tenant, type: 'invoice.updated', ...event }));
      return (await admin.must('publish', { events: filled }, 'events { id }')).events.map(
        ({ id }: any) => id,
      );
    },

    /** Waits until exactly so many deliveries have the status. */
    settled: (status: string, count: number, timeoutMs?: number) =>
      eventually(async () => {
        const found = await deliveries({ status: [status] });
        expect(found).toHaveLength(count);
        return found;
      }, timeoutMs),

    failedStore: () =>
      client.call(
        'failedStore',
        {},
        'count capacity retentionSeconds discardedCount resyncRequired tenantsRequiringResync',
      ),
  };
}

/** An event that changes an invoice. */
export function invoiceEvent(
  id: string | number,
  change = 'UPDATE',
  data: unknown = { id },
  more: object = {},
) {
  return {
    type: `invoice.${change.toLowerCase()}d`,
    entity: { type: 'invoice', id: String(id), change },
    data,
    ...more,
  };
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
