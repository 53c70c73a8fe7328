import type { GraphqlClient } from '../client/graphql-client.js';
import { createIntegration, ensureTenant, subscribe } from '../client/set-up.js';
import type { HttpListener } from '../listen/http-listener.js';
import type { DevState } from './dev-state.js';

export const TENANT = 'demo';

interface Subscription {
  url: string;
  status: string;
}

const SUBSCRIPTION = 'query ($id: ID!) { webhookSubscription(id: $id) { url status } }';
const MOVE_SUBSCRIPTION = `mutation ($id: ID!, $url: String!) {
  webhookSubscriptionUpdate(id: $id, input: { url: $url }) { userErrors { code field message } }
}`;

/** Creates the demo tenant, integration and subscription, unless an earlier start has and they still exist. */
export async function seed(
  admin: GraphqlClient,
  state: DevState,
  receiver: HttpListener,
): Promise<Required<DevState>> {
  const { secret, integration, subscriptionId: id } = state;
  const { url, port: receiverPort } = receiver;
  const existing = id === undefined ? null : await findSubscription(admin, id);
  if (id && integration && existing && existing.status !== 'DELETED') {
    // The receiver's port was taken. A URL that the user has changed stays theirs.
    const hasMoved =
      receiverPort !== state.receiverPort && new URL(existing.url).port === String(state.receiverPort);
    if (hasMoved) await admin.mutate(MOVE_SUBSCRIPTION, { id, url });
    return { secret, receiverPort, integration, subscriptionId: id };
  }

  await ensureTenant(admin, TENANT);
  const created = await createIntegration(admin, 'Demo receiver', TENANT);
  const subscriptionId = await subscribe(admin, { integrationId: created.id, name: 'Terminal', url, secret });
  return { secret, receiverPort, integration: created, subscriptionId };
}

async function findSubscription(admin: GraphqlClient, id: string): Promise<Subscription | null> {
  const data = await admin.request<{ webhookSubscription: Subscription | null }>(SUBSCRIPTION, { id });
  return data.webhookSubscription;
}
