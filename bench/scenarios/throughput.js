import { randomUUID } from 'node:crypto';
import { Pool } from 'undici';
import { CONCURRENCY, postSigned } from '../baseline/signed-post.js';
import { BATCHES, inParallel, publishFlatOut, SINGLY } from '../load/patterns.js';
import { atLeast, perSecond, times } from '../report/measures.js';
import { alternate, startSending } from './alternate.js';

const WARM_UP_SHARE = 0.2;

const WORKLOADS = {
  batch: { name: 'events, 100 a request', events: 20_000, pattern: BATCHES, copies: 1, goal: 1.5 },
  single: { name: 'events, 1 a request', events: 10_000, pattern: SINGLY, copies: 1, goal: 1 },
  fanout: { name: 'deliveries, 10 an event', events: 2500, pattern: BATCHES, copies: 10, goal: 2.5 },
};

export const rateOf = (scenario) => ({ scenario, name: WORKLOADS[scenario].name, format: perSecond });

/** Deliveries a second, from the first publish to the last arrival. */
export async function throughput(bench, scenario) {
  const { options, report } = bench;
  const { events, pattern, copies, goal } = WORKLOADS[scenario];
  const rate = rateOf(scenario);
  const yardsticks = options.baseline ? ['baseline', ...(scenario === 'batch' ? ['bare'] : [])] : [];

  await alternate(bench, scenario, [...options.modes, ...yardsticks], async (run) => {
    const send = run.side === 'bare' ? barePosts(run) : await publishing(run, pattern, copies);
    const deliver = async (count) => {
      const stream = run.newStream({ copies });
      await send(stream, count);
      return run.arrivalOf(stream);
    };
    const count = run.scaled(events);
    await deliver(Math.ceil(count * WARM_UP_SHARE));
    const { result: elapsed } = await run.measure(scenario, async (start) => (await deliver(count)) - start);
    report.record(rate, run.side, (count * copies * 1000) / elapsed);
  });

  const ratio = { scenario, name: 'against the baseline', format: times, target: atLeast(goal) };
  for (const mode of options.modes) {
    report.record(ratio, mode, report.figure(rate, mode) / report.figure(rate, 'baseline'));
  }
}

async function publishing(run, pattern, copies) {
  await startSending(run, copies);
  return (stream, count) => publishFlatOut(run.publisher, stream, count, pattern);
}

/** The limit: the load's process signs and posts each event itself, and nothing is stored. */
function barePosts(run) {
  const pool = new Pool(run.receiver.origin, { connections: CONCURRENCY });
  run.signal.addEventListener('abort', () => void pool.destroy());
  return (stream, count) =>
    inParallel({ count, clients: CONCURRENCY }, () =>
      postSigned(pool, { path: '/ok/0', id: randomUUID(), body: stream.nextEvent() }),
    );
}
