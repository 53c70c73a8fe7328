import { startGateway } from '../harness/gateway.js';
import { inNewRun } from '../harness/run.js';
import { publishFlatOut } from '../load/patterns.js';
import { atMost, milliseconds, whole } from '../report/measures.js';
import { measureLatency, warmUp } from './latency.js';

/** Longer than the default timeout, so it includes the moment when hanging calls fail and others start. */
const SECONDS = 16;

/** The second step adds to the first, which makes 50 subscriptions. */
const STEPS = [
  { name: 'beside 1 that hangs', added: 1, waitingForEach: 100_000, type: 'backlog.deep' },
  { name: 'beside 50 that hang', added: 49, waitingForEach: 1000, type: 'backlog.wide' },
];

/** A healthy subscription's p99, alone and beside others of the same integration that get no answer. */
export function hanging(bench) {
  return inNewRun(bench, { name: 'hanging', side: bench.options.modes[0] }, async (run) => {
    const record = (name, format, value, target) =>
      run.report.record({ scenario: 'hanging', name, format, target }, run.side, value);
    const gateway = await startGateway(run);
    const integration = await gateway.createIntegration();
    await gateway.subscribe(integration, '/ok/0');
    await warmUp(run);
    const alone = await measureLatency(run, 'hanging, alone', SECONDS);
    record('p99 alone', milliseconds, alone.p99);

    let subscriptions = 0;
    for (const { name, added, waitingForEach, type } of STEPS) {
      for (let index = 0; index < added; index++) await gateway.subscribe(integration, '/hang', type);
      subscriptions += added;
      const backlog = run.newStream({ copies: 0, typeOf: () => type });
      await publishFlatOut(run.publisher, backlog, run.scaled(waitingForEach));
      const hangingCalls = () => run.receiver.ask('hangingCalls');
      await run.waitFor('Hanging calls', subscriptions, async () =>
        Math.min(await hangingCalls(), subscriptions),
      );

      const { p99 } = await measureLatency(run, `hanging, ${name}`, SECONDS);
      record(`p99 ${name}`, milliseconds, p99, atMost(2 * alone.p99 + 50));
      record(`open calls ${name}`, whole, await hangingCalls());
    }
  });
}
