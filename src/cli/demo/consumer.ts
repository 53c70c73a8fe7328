import type { RequestListener } from 'node:http';
import { nodeHandler } from '../../receiver/index.js';
import type { GraphqlClient } from '../client/graphql-client.js';
import { acknowledgeResync, type Entity, resyncPages } from '../client/resync-pages.js';
import { InvoiceCopy, type InvoiceWebhook } from './invoice-copy.js';

interface FailedStore {
  count: number;
  discardedCount: number;
  resyncRequired: boolean;
}

/** The system that keeps a copy of the invoices: its endpoint, and what it asks with its own key. */
export class Consumer {
  readonly copy = new InvoiceCopy();
  /** Webhook ids, one a call. */
  readonly accepted: string[] = [];
  readonly refused: string[] = [];
  private refusalsLeft = 0;

  constructor(
    private readonly client: GraphqlClient,
    private readonly tenant: string,
  ) {}

  endpoint(secret: string): RequestListener {
    const accept = nodeHandler({ secret }, ({ id, payload }) => {
      this.copy.apply(payload as InvoiceWebhook);
      this.accepted.push(id!);
    });
    return (request, response) => {
      if (this.refusalsLeft === 0) return accept(request, response);
      this.refusalsLeft--;
      this.refused.push(String(request.headers['webhook-id']));
      response.writeHead(503).end();
    };
  }

  refuseNext(calls: number): void {
    this.refusalsLeft = calls;
  }

  async failedStore(): Promise<FailedStore> {
    const query = '{ failedStore { count discardedCount resyncRequired } }';
    return (await this.client.request<{ failedStore: FailedStore }>(query)).failedStore;
  }

  /** Whether nothing more is on its way, or waits in the failed store. */
  async isSettled(): Promise<boolean> {
    const query =
      '{ deliveries(first: 1, filter: { status: [PENDING, RETRYING, FAILED] }) { nodes { id } } }';
    const { deliveries } = await this.client.request<{ deliveries: { nodes: unknown[] } }>(query);
    return deliveries.nodes.length === 0;
  }

  async redeliver(): Promise<void> {
    await this.client.mutate('mutation { redeliver { userErrors { code field message } } }', {});
  }

  /** Resolves to the number of entities that it read. */
  async resync(): Promise<number> {
    const entities: Entity[] = [];
    let cursor = '';
    for await (const page of resyncPages(this.client, { tenant: this.tenant })) {
      entities.push(...page.entities);
      cursor = page.cursor;
    }
    this.copy.replaceWith(entities);
    await acknowledgeResync(this.client, { tenant: this.tenant, cursor });
    return entities.length;
  }
}
