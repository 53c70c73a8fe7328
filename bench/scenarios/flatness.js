import { setTimeout as delay } from 'node:timers/promises';
import { timed } from '../clock.js';
import { FLAT, milliseconds, perSecond, times, whole } from '../report/measures.js';
import { median } from '../statistics.js';

/** Keeps below the 200 requests a second that an integration's key is allowed. */
const PAUSE_MS = 6;
const WARM_UP_CALLS = 50;
const TIMED_CALLS = 51;

const DELIVERIES = `query ($filter: DeliveryFilter) {
  deliveries(filter: $filter, first: 50) { nodes { id status attemptCount event { id type } } }
}`;
const STATISTICS = '{ deliveryStatistics { pendingCount retryingCount intervals { succeeded failed } } }';

/** The median milliseconds of each query that an integration uses to watch its deliveries. */
export async function timeQueries(run, gateway, { integration: { key }, subscriptionId, status }) {
  const deliveries = (filter) => gateway.query(DELIVERIES, { key, variables: { filter } });
  const eventId = (await deliveries({})).nodes[0].event.id;
  const queries = {
    'newest deliveries': () => deliveries({}),
    'deliveries by subscription and status': () =>
      deliveries({ webhookSubscriptionId: subscriptionId, status: [status] }),
    'deliveries by event': () => deliveries({ eventId }),
    failedStore: () => gateway.query('{ failedStore { count discardedCount resyncRequired } }', { key }),
    deliveryStatistics: () => gateway.query(STATISTICS, { key }),
  };
  const durations = {};
  for (const [name, ask] of Object.entries(queries)) {
    const samples = [];
    while (samples.length < run.scaled(WARM_UP_CALLS) + TIMED_CALLS) {
      await delay(PAUSE_MS);
      samples.push(await timed(ask));
    }
    // Without the warm-up, the first size would be timed on cold code and flatter the second.
    durations[name] = median(samples.slice(-TIMED_CALLS));
  }
  return durations;
}

/** Reports how much slower `large` is than `small`. Each is `{ size, publishRate, queries }`. */
export function compareSizes(run, scenario, small, large) {
  const record = (what, format, before, after, slowdown) => {
    const name = `${what}: ${format(before)} at ${whole(small.size)}, ${format(after)} at ${whole(large.size)}`;
    run.report.record({ scenario, name, format: times, target: FLAT }, run.side, slowdown);
  };
  record('publish', perSecond, small.publishRate, large.publishRate, small.publishRate / large.publishRate);
  for (const [query, before] of Object.entries(small.queries)) {
    record(query, milliseconds, before, large.queries[query], large.queries[query] / before);
  }
}
