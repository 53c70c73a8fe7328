import { GatewayError, type GraphqlClient } from './graphql-client.js';

// The admin's first steps, which `dev` and `demo` take for the user.

const CREATE_TENANT = `mutation ($input: TenantCreateInput!) {
  tenantCreate(input: $input) { userErrors { code field message } }
}`;
const RESTORE_TENANT =
  'mutation ($code: String!) { tenantRestore(code: $code) { userErrors { code field message } } }';
const CREATE_INTEGRATION = `mutation ($input: IntegrationCreateInput!) {
  integrationCreate(input: $input) { integration { id } apiKey userErrors { code field message } }
}`;
const CREATE_SUBSCRIPTION = `mutation ($input: WebhookSubscriptionCreateInput!) {
  webhookSubscriptionCreate(input: $input) { webhookSubscription { id } userErrors { code field message } }
}`;

export interface CreatedIntegration {
  id: string;
  key: string;
}

export async function ensureTenant(admin: GraphqlClient, code: string): Promise<void> {
  await admin.mutate(CREATE_TENANT, { input: { code } }).catch((error: unknown) => {
    if (!(error instanceof GatewayError && error.code === 'ALREADY_EXISTS')) throw error;
    // It may have been revoked.
    return admin.mutate(RESTORE_TENANT, { code });
  });
}

/** The integration is granted everything of the tenant. */
export async function createIntegration(
  admin: GraphqlClient,
  name: string,
  tenant: string,
): Promise<CreatedIntegration> {
  const input = { name, grants: [{ tenant, eventTypes: ['*'], entityTypes: ['*'] }] };
  const { integration, apiKey } = await admin.mutate<{ integration: { id: string }; apiKey: string }>(
    CREATE_INTEGRATION,
    { input },
  );
  return { id: integration.id, key: apiKey };
}

/** Subscribes to every event type, and resolves to the subscription's id. */
export async function subscribe(
  admin: GraphqlClient,
  input: { integrationId: string; name: string; url: string; secret: string; retryDelaysSeconds?: number[] },
): Promise<string> {
  const { webhookSubscription } = await admin.mutate<{ webhookSubscription: { id: string } }>(
    CREATE_SUBSCRIPTION,
    {
      input: { ...input, eventTypes: ['*'], sendTest: false },
    },
  );
  return webhookSubscription.id;
}
