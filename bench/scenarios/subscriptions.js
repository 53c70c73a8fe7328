import { startGateway } from '../harness/gateway.js';
import { inNewRun } from '../harness/run.js';
import { inParallel, publishFlatOut } from '../load/patterns.js';
import { median } from '../statistics.js';
import { compareSizes, timeQueries } from './flatness.js';

const PER_INTEGRATION = 100;
const MANY = 10_000;
const EVENTS = 10_000;
const CREATING_CLIENTS = 8;

const eventTypeOf = (subscription) => `invoice.kind${subscription}.updated`;

/** The same events for the same 100 subscriptions, before and after 9,900 others join their tenant. */
export function subscriptions(bench) {
  return inNewRun(bench, { name: 'subscriptions', side: bench.options.modes[0] }, async (run) => {
    const gateway = await startGateway(run);
    const integrations = [];
    const ids = [];

    async function addIntegration() {
      const first = ids.length;
      const integration = await gateway.createIntegration(`receiver ${integrations.length}`);
      integrations.push(integration);
      await inParallel({ count: PER_INTEGRATION, clients: CREATING_CLIENTS }, async (index) => {
        ids[first + index] = await gateway.subscribe(integration, '/ok/0', eventTypeOf(first + index));
      });
    }

    async function deliver() {
      const stream = run.newStream({ typeOf: (number) => eventTypeOf(number % PER_INTEGRATION) });
      await publishFlatOut(run.publisher, stream, run.scaled(EVENTS));
      return run.arrivalOf(stream);
    }

    async function measureSize() {
      await deliver();
      const rates = [];
      while (rates.length < run.options.runs) {
        const { result } = await run.measure(
          `subscriptions, ${ids.length}`,
          async (start) => (await deliver()) - start,
        );
        rates.push((run.scaled(EVENTS) * 1000) / result);
      }
      const watched = { integration: integrations[0], subscriptionId: ids[0], status: 'SUCCEEDED' };
      return {
        size: ids.length,
        publishRate: median(rates),
        queries: await timeQueries(run, gateway, watched),
      };
    }

    await addIntegration();
    const few = await measureSize();
    await run.measure('subscriptions, creating', async () => {
      do await addIntegration();
      while (ids.length < run.scaled(MANY));
    });
    compareSizes(run, 'subscriptions', few, await measureSize());
  });
}
