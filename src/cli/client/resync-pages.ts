import type { GraphqlClient } from './graphql-client.js';

export interface Entity {
  tenant: string;
  type: string;
  id: string;
  version: string;
  deleted: boolean;
  updatedAt: string;
  dataJson: string | null;
}

export interface ResyncPage {
  entities: Entity[];
  cursor: string;
  hasMore: boolean;
}

const RESYNC = `query ($tenant: String!, $entityTypes: [String!], $after: String) {
  resync(tenant: $tenant, entityTypes: $entityTypes, after: $after, first: 1000) {
    entities { tenant type id version deleted updatedAt dataJson }
    cursor hasMore
  }
}`;

const ACKNOWLEDGE = `mutation ($tenant: String!, $cursor: String!, $integrationId: ID) {
  resyncAcknowledge(tenant: $tenant, cursor: $cursor, integrationId: $integrationId) {
    userErrors { code field message }
  }
}`;

/** Yields at least one page, so there is always a cursor to keep. */
export async function* resyncPages(
  client: GraphqlClient,
  start: { tenant: string; entityTypes?: string[]; after?: string | null },
): AsyncGenerator<ResyncPage, undefined> {
  let { after } = start;
  for (let hasMore = true; hasMore;) {
    const { resync } = await client.request<{ resync: ResyncPage }>(RESYNC, { ...start, after });
    yield resync;
    ({ hasMore, cursor: after } = resync);
  }
}

export async function acknowledgeResync(
  client: GraphqlClient,
  variables: { tenant: string; cursor: string; integrationId?: string },
): Promise<void> {
  await client.mutate(ACKNOWLEDGE, variables);
}
