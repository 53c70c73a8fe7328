import { deliveryFilterOf, type DeliveryFilterOptions } from '../client/delivery-filter.js';
import type { GraphqlClient } from '../client/graphql-client.js';
import type { ClientOptions } from '../client/options.js';
import { print, printJson, printNote } from '../terminal/print.js';
import { table } from '../terminal/table.js';
import { checkSelectors } from './check-selectors.js';
import { ATTEMPT_FIELDS, type Delivery, DELIVERY_FIELDS, outcomeOf } from './delivery-fields.js';

export interface ListOptions extends ClientOptions, DeliveryFilterOptions {
  status?: string[];
  event?: string;
  eventType?: string;
  limit: number;
}

interface Page {
  deliveries: { nodes: Delivery[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

const PAGE_SIZE = 100;
const HEADINGS = ['ID', 'STATUS', 'OCCURRED', 'TENANT', 'EVENT TYPE', 'ATTEMPTS', 'LAST OUTCOME'];
const DELIVERIES = `query ($filter: DeliveryFilter, $first: Int!, $after: String) {
  deliveries(filter: $filter, first: $first, after: $after) {
    nodes { ${DELIVERY_FIELDS} attempts(last: 1) { ${ATTEMPT_FIELDS} } }
    pageInfo { hasNextPage endCursor }
  }
}`;

export async function listDeliveries(client: GraphqlClient, options: ListOptions): Promise<void> {
  const { status, event: eventId, eventType, limit, json } = options;
  const filter = { ...deliveryFilterOf(options), status, eventId, eventType };
  let after: string | null = null;
  for (let count = 0; count < limit;) {
    const first = Math.min(PAGE_SIZE, limit - count);
    const page: Page = await client.request(DELIVERIES, { filter, first, after });
    const { nodes, pageInfo } = page.deliveries;
    if (json) for (const delivery of nodes) printJson(delivery);
    else if (nodes.length > 0) print(...table([HEADINGS, ...nodes.map(rowOf)]).slice(count === 0 ? 0 : 1));
    count += nodes.length;
    if (!pageInfo.hasNextPage) return count === 0 ? explainEmptyList(client, options) : undefined;
    after = pageInfo.endCursor;
  }
  printNote('There are more. Raise --limit to see them.');
}

async function explainEmptyList(client: GraphqlClient, options: ListOptions): Promise<void> {
  await checkSelectors(client, options);
  printNote('No deliveries match.');
}

function rowOf({ id, status, statusReason, event, attemptCount, attempts: [last] }: Delivery): string[] {
  const about = event ? [event.occurredAt, event.tenant, event.type] : ['-', '-', '-'];
  const outcome = last && status !== 'CANCELLED' ? outcomeOf(last) : statusReason;
  return [id, status, ...about, String(attemptCount), outcome ?? '-'];
}
