import type { Change } from '../../model/event.js';
import type { GraphqlClient } from '../client/graphql-client.js';
import { EVENTS } from '../publish/kinds.js';

export interface Invoice {
  cents: number;
  status: string;
}

/** The product whose invoices the receiver copies. It knows nothing of what was delivered. */
export class Producer {
  readonly invoices = new Map<string, Invoice>();

  constructor(
    private readonly client: GraphqlClient,
    private readonly tenant: string,
  ) {}

  /** Gives invoices `from` to `to` a status, or with null deletes them, and publishes the changes. */
  async write(from: number, to: number, status: string | null): Promise<void> {
    const events = [];
    for (let number = from; number <= to; number++) {
      const id = String(number);
      const change: Change = status === null ? 'DELETE' : this.invoices.has(id) ? 'UPDATE' : 'CREATE';
      if (status === null) this.invoices.delete(id);
      else this.invoices.set(id, { cents: number * 1250, status });
      const entity = { type: 'invoice', id, change };
      const type = `invoice.${change.toLowerCase()}d`;
      events.push({ tenant: this.tenant, type, entity, data: this.invoices.get(id) });
    }
    await EVENTS.store(this.client, events);
  }
}
