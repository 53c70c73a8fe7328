export const TENANT = 'acme';
export const EVENT_TYPE = 'invoice.updated';

const QUERY =
  'mutation ($events: [EventInput!]!) { publish(events: $events) { events { id } userErrors { message } } }';
const DATA_BYTES = 1024;

// Members and numbers, not one long string, because parsing and checking them is part of the work.
const invoice = {
  status: 'open',
  currency: 'EUR',
  total: 1249.5,
  paid: false,
  issuedAt: '2026-01-05T09:30:00.000Z',
  customer: { id: 48213, name: 'Example Trading', email: 'accounts@example.com', country: 'NL' },
  lines: Array.from({ length: 6 }, (_, index) => ({
    sku: `SKU-1000${index}`,
    description: 'Monthly plan, billed in advance',
    quantity: index + 1,
    unitPrice: 59.5,
    taxRate: 0.21,
  })),
};
const typicalSize = JSON.stringify({ mark: '1:10000:0', ...invoice, note: '' }).length;
const AFTER_MARK = JSON.stringify({ ...invoice, note: 'n'.repeat(DATA_BYTES - typicalSize) }).slice(1);

/**
 * Numbered events that the receiver counts together. `copies` of each are owed to it, and `typeOf(number)`
 * decides which subscriptions an event matches. Every event changes an entity of its own.
 */
export class EventStream {
  published = 0;

  constructor(id, { copies = 1, typeOf = () => EVENT_TYPE } = {}) {
    Object.assign(this, { id, copies, typeOf });
  }

  get owed() {
    return this.published * this.copies;
  }

  /** The next event, as JSON. Joined from strings, which costs far less than serialising it. */
  nextEvent(dueAt = 0) {
    const number = this.published++;
    const entity = `{"type":"invoice","id":"${this.id}-${number}","change":"UPDATE"}`;
    const data = `{"mark":"${this.id}:${number}:${dueAt}",${AFTER_MARK}`;
    return `{"tenant":"${TENANT}","type":"${this.typeOf(number)}","entity":${entity},"data":${data}}`;
  }

  /** The body of a request that publishes the next `count` events. */
  nextRequest(count, dueAt) {
    let events = this.nextEvent(dueAt);
    for (let index = 1; index < count; index++) events += `,${this.nextEvent(dueAt)}`;
    return `{"query":"${QUERY}","variables":{"events":[${events}]}}`;
  }

  /** Throws unless `ids` names the entity of every event so far, once each. */
  checkEntityIds(ids, source) {
    const distinct = new Set(ids);
    let missing = 0;
    for (let number = 0; number < this.published; number++) {
      if (!distinct.has(`${this.id}-${number}`)) missing++;
    }
    const surplus = ids.length - (this.published - missing);
    if (missing > 0 || surplus > 0) {
      throw new Error(
        `${source} lacks ${missing} of ${this.published} entities, and has ${surplus} too many.`,
      );
    }
  }
}
