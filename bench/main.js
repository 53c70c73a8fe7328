// The benchmark: see docs/performance.md. Progress goes to stderr and the results to stdout.
import { redisRuntime } from '../scripts/launcher/redis.js';
import { runLauncher } from '../scripts/launcher/run-launcher.js';
import { serverUrls } from './harness/private-servers.js';
import { PROFILE_DIRECTORY } from './harness/sender-process.js';
import { readOptions } from './options.js';
import { Report } from './report/report.js';
import { backlog, BACKLOG_SCENARIOS } from './scenarios/backlog.js';
import { hanging } from './scenarios/hanging.js';
import { latency } from './scenarios/latency.js';
import { subscriptions } from './scenarios/subscriptions.js';
import { throughput } from './scenarios/throughput.js';

const SCENARIOS = {
  batch: throughput,
  single: throughput,
  fanout: throughput,
  latency,
  hanging,
  subscriptions,
};

const options = readOptions([...Object.keys(SCENARIOS), ...BACKLOG_SCENARIOS]);

await runLauncher(async ({ signal }) => {
  // What is missing should show now, not minutes into the run.
  if (options.modes.includes('production')) serverUrls();
  if (options.baseline && options.scenarios.some((name) => SCENARIOS[name] === throughput)) redisRuntime();

  const report = new Report();
  const bench = { options, report, signal };
  for (const name of options.scenarios) await SCENARIOS[name]?.(bench, name);
  // Last, because dropping its million rows keeps the database busy afterwards.
  const onBacklog = options.scenarios.filter((name) => BACKLOG_SCENARIOS.includes(name));
  if (onBacklog.length > 0) await backlog(bench, onBacklog);
  signal.throwIfAborted();

  console.log(`\n${report.toMarkdown(options)}`);
  if (options.profile) console.error(`\nThe CPU profiles are in ${PROFILE_DIRECTORY}.`);
  return report.failures.length > 0 ? 1 : 0;
});
