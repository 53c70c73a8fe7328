import { quote } from '../../model/user-error.js';
import { GatewayError, type GraphqlClient } from '../client/graphql-client.js';
import { CommandError } from '../failure.js';

const LOOKUPS = {
  integration: 'query ($value: ID!) { found: integration(id: $value) { id } }',
  subscription: 'query ($value: ID!) { found: webhookSubscription(id: $value) { id } }',
  event: 'query ($value: ID!) { found: event(id: $value) { id } }',
  tenant: 'query ($value: String!) { found: tenant(code: $value) { code } }',
};

type Selector = keyof typeof LOOKUPS;

/** To the API, a mistyped id matches nothing. To its reader, an empty list says that all is well. */
export async function checkSelectors(
  client: GraphqlClient,
  options: Partial<Record<Selector, string>>,
): Promise<void> {
  for (const selector of Object.keys(LOOKUPS) as Selector[]) {
    const value = options[selector];
    if (value === undefined || (await mayExist(client, selector, value))) continue;
    const wanted = selector === 'tenant' ? 'code; case matters' : 'id';
    throw new CommandError(
      `--${selector}: This key sees no ${selector} ${quote(value)}. Give its ${wanted}.`,
    );
  }
}

export async function mayExist(client: GraphqlClient, selector: Selector, value: string): Promise<boolean> {
  try {
    return (await client.request<{ found: unknown }>(LOOKUPS[selector], { value })).found !== null;
  } catch (error) {
    // An integration's key cannot look tenants up.
    if (error instanceof GatewayError && error.code === 'FORBIDDEN') return true;
    throw error;
  }
}
