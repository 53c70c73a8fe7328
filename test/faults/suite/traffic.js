import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { chance } from './seeded.js';

const PRODUCERS = 8;
const EVENTS_PER_REQUEST = 5;
const REQUEST_INTERVAL_MS = 200;
const ENTITIES = 5000;
/** Long enough that every fault meets calls in flight. */
const ANSWER_DELAY_MS = 100;
/** Two seconds take two hops through the broker. */
const LADDER = [2, 5, 5];
/** Each has one subscription, with these settings. */
const TENANTS = { plain: {}, ordered: { ordered: true } };

/**
 * Producers, a receiver, and the ledger between them: for each event, when it was first sent, the id that
 * acknowledged it, the calls that carried it, and how many of those the receiver refuses.
 */
export async function startTraffic({ installation: { mutate }, seed, defer, complain }) {
  const ledger = [];
  const receiver = createServer(async (request, response) => {
    const parts = await request.toArray().catch(() => null);
    if (parts === null) return;
    const { calls, refusals } = ledger[JSON.parse(Buffer.concat(parts)).data.number];
    const count = calls.push({ id: request.headers['webhook-id'], at: Date.now() });
    await sleep(ANSWER_DELAY_MS);
    response.writeHead(count > refusals ? 200 : 503).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  defer(async () => receiver.close().closeAllConnections());
  for (const tenant in TENANTS)
    await subscribe(mutate, tenant, `http://127.0.0.1:${receiver.address().port}/`);

  function nextEvent(tenant) {
    const number = ledger.length;
    const luck = chance(seed, 'refusals', number);
    const entry = { sentAt: Date.now(), id: null, calls: [], refusals: luck < 0.01 ? 2 : luck < 0.1 ? 1 : 0 };
    ledger.push(entry);
    const entity = { type: 'invoice', id: String(number % ENTITIES), change: 'UPDATE' };
    const input = { tenant, type: 'invoice.updated', entity, data: { number }, idempotencyKey: `${number}` };
    return { entry, input };
  }

  const failedRequests = [];
  let running = new AbortController();
  let producers = [];

  /** As a careful producer does, it repeats an unanswered request with the same idempotency keys. */
  async function produce(tenant, signal, offsetMs) {
    await sleep(offsetMs);
    for (let batch = null; !signal.aborted;) {
      const startedAt = Date.now();
      batch ??= Array.from({ length: EVENTS_PER_REQUEST }, () => nextEvent(tenant));
      try {
        const inputs = batch.map(({ input }) => input);
        const { events } = await mutate('publish', ['events', '[EventInput!]!', inputs], 'events { id }');
        batch.forEach(({ entry }, index) => (entry.id = events[index].id));
        batch = null;
      } catch (error) {
        failedRequests.push({ startedAt });
        const isExpected = error.code === 'UNAVAILABLE' || error instanceof TypeError;
        if (!isExpected) complain(`publish failed with ${error.code}: ${error.message}`);
      }
      await sleep(Math.max(0, startedAt + REQUEST_INTERVAL_MS - Date.now()));
    }
  }

  function start() {
    running = new AbortController();
    const tenants = Object.keys(TENANTS);
    producers = Array.from({ length: PRODUCERS }, (_, index) =>
      produce(tenants[index % tenants.length], running.signal, (index * REQUEST_INTERVAL_MS) / PRODUCERS),
    );
  }

  async function stop() {
    running.abort();
    await Promise.all(producers);
  }

  defer(stop);
  return { ledger, failedRequests, start, stop };
}

async function subscribe(mutate, tenant, url) {
  const create = (name, type, input, selection) => mutate(name, ['input', `${type}!`, input], selection);
  await create('tenantCreate', 'TenantCreateInput', { code: tenant });
  const { integration } = await create(
    'integrationCreate',
    'IntegrationCreateInput',
    { name: tenant, grants: [{ tenant, eventTypes: ['*'], entityTypes: ['*'] }] },
    'integration { id }',
  );
  await create('webhookSubscriptionCreate', 'WebhookSubscriptionCreateInput', {
    integrationId: integration.id,
    url,
    eventTypes: ['invoice.*'],
    retryDelaysSeconds: LADDER,
    sendTest: false,
    ...TENANTS[tenant],
  });
}
