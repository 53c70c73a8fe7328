import { now } from '../clock.js';
import { publishPaced } from '../load/patterns.js';
import {
  atLeast,
  atMost,
  milliseconds,
  perSecond,
  seconds,
  times,
  under,
  whole,
} from '../report/measures.js';
import { rateOf } from './throughput.js';

const FRESH_PER_SECOND = 50;

/** Mends the subscription and redelivers its whole failed store, while fresh events go to it too. */
export async function redeliver(run, { gateway, integration, subscriptionId, stream }) {
  const record = (name, format, target, value) =>
    run.report.record({ scenario: 'redeliver', name, format, target }, run.side, value);
  const url = `${run.receiver.origin}/ok/0`;
  await gateway.mutate(`webhookSubscriptionUpdate(id: "${subscriptionId}", input: { url: "${url}" })`);
  await gateway.mutate(`webhookSubscriptionEnable(id: "${subscriptionId}")`);
  stream.copies = 1;

  const fresh = run.newStream();
  let isDraining = true;
  async function drain(start) {
    const { count } = await gateway.mutate('redeliver', 'count', { key: integration.key });
    const answerMs = now() - start;
    if (count !== stream.owed) throw new Error(`redeliver counted ${count} of ${stream.owed} deliveries.`);
    const drainMs = (await run.arrivalOf(stream)) - start;
    isDraining = false;
    return { answerMs, drainMs };
  }
  const { result } = await run.measure('redeliver', async (start) => {
    const pace = { perSecond: FRESH_PER_SECOND, goesOn: () => isDraining };
    const [durations] = await Promise.all([drain(start), publishPaced(run.publisher, fresh, pace)]);
    return durations;
  });
  await run.arrivalOf(fresh);
  await run.waitFor('Deliveries left in the failed store', 0, () => gateway.failedCount(integration));

  const rate = (stream.owed * 1000) / result.drainMs;
  record(`answer for ${whole(stream.owed)}`, seconds, atMost(2), result.answerMs / 1000);
  record('deliveries', perSecond, undefined, rate);
  record('against the batch rate', times, atLeast(1), rate / run.report.figure(rateOf('batch'), run.side));
  record('p99 of fresh events', milliseconds, under(250), (await run.receiver.ask('latencies', fresh)).p99);
}
