import { publishFlatOut, publishPaced, SINGLY } from '../load/patterns.js';
import { milliseconds, under } from '../report/measures.js';
import { alternate, startSending } from './alternate.js';

const PER_SECOND = 500;
const SECONDS = 5;
const WARM_UP_EVENTS = 2000;

const P50 = { scenario: 'latency', name: 'p50 at 500 events/s', format: milliseconds, target: under(15) };
const P99 = { scenario: 'latency', name: 'p99 at 500 events/s', format: milliseconds, target: under(75) };

export function latency(bench) {
  return alternate(bench, 'latency', bench.options.modes, async (run) => {
    await startSending(run);
    await warmUp(run);
    const { p50, p99 } = await measureLatency(run, 'latency', SECONDS);
    run.report.record(P50, run.side, p50);
    run.report.record(P99, run.side, p99);
  });
}

export async function warmUp(run) {
  const stream = run.newStream();
  await publishFlatOut(run.publisher, stream, run.scaled(WARM_UP_EVENTS), SINGLY);
  await run.arrivalOf(stream);
}

/** From publish to arrival, in milliseconds: `{ p50, p99 }`. */
export async function measureLatency(run, phase, seconds) {
  const stream = run.newStream();
  const goesOn = () => stream.published < run.scaled(PER_SECOND * seconds);
  await run.measure(phase, async () => {
    await publishPaced(run.publisher, stream, { perSecond: PER_SECOND, goesOn });
    await run.arrivalOf(stream);
  });
  return run.receiver.ask('latencies', stream);
}
