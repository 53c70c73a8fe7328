// Seeding a million events takes minutes, so five scenarios share one seeding. A subscription that a 410 has
// disabled collects new events in the failed store, so each event leaves a failed delivery and an entity.
import { timed } from '../clock.js';
import { startGateway } from '../harness/gateway.js';
import { inNewRun } from '../harness/run.js';
import { publishFlatOut } from '../load/patterns.js';
import { FLAT, megabytes, times, whole } from '../report/measures.js';
import { median } from '../statistics.js';
import { compareSizes, timeQueries } from './flatness.js';
import { mirror } from './mirror.js';
import { redeliver } from './redeliver.js';
import { resync } from './resync.js';

export const BACKLOG_SCENARIOS = ['mirror', 'growth', 'memory', 'resync', 'redeliver'];

const SMALL = 100_000;
const LARGE = 1_000_000;
/** The publish rate at a size is taken over the last events that lead up to it. */
const TIMED_EVENTS = 45_000;

export function backlog(bench, wanted) {
  return inNewRun(bench, { name: 'backlog', side: bench.options.modes[0] }, async (run) => {
    const seeded = await startCollecting(run);
    const measureSize = async (size) => ({
      ...(await seedUpTo(run, seeded, run.scaled(size))),
      queries: wanted.includes('growth') && (await timeQueries(run, seeded.gateway, seeded)),
    });

    const small = await measureSize(SMALL);
    if (wanted.includes('mirror')) await mirror(run, seeded);
    if (wanted.every((name) => name === 'mirror')) return;

    const large = await measureSize(LARGE);
    if (wanted.includes('growth')) compareSizes(run, 'growth', small, large);
    if (wanted.includes('memory')) compareMemory(run, small, large);
    if (wanted.includes('resync')) await resync(run, seeded);
    if (wanted.includes('redeliver')) await redeliver(run, seeded);
  });
}

async function startCollecting(run) {
  const gateway = await startGateway(run);
  const integration = await gateway.createIntegration();
  const subscriptionId = await gateway.subscribe(integration, '/gone');
  const stream = run.newStream({ copies: 0 });
  await publishFlatOut(run.publisher, stream, 1);
  const readStatus = async () =>
    (await gateway.query(`{ webhookSubscription(id: "${subscriptionId}") { status } }`)).status;
  await run.waitFor('The status after a 410', 'AUTO_DISABLED', readStatus);
  return { gateway, integration, subscriptionId, stream, status: 'FAILED' };
}

async function seedUpTo(run, { gateway, integration, stream }, size) {
  const { runs } = run.options;
  const slice = Math.max(Math.floor(run.scaled(TIMED_EVENTS) / runs), 1);
  const publish = (count) => publishFlatOut(run.publisher, stream, count);
  const { result: publishRate, megabytes } = await run.measure(`seeding to ${whole(size)}`, async () => {
    await publish(size - stream.published - runs * slice);
    const rates = [];
    while (stream.published < size) rates.push((slice * 1000) / (await timed(() => publish(slice))));
    return median(rates);
  });
  await run.waitFor('Deliveries in the failed store', size, () => gateway.failedCount(integration));
  return { size, publishRate, megabytes };
}

function compareMemory(run, small, large) {
  const [before, after] = [small, large].map(
    (stage) => `${megabytes(stage.megabytes)} up to ${whole(stage.size)}`,
  );
  const measure = { scenario: 'memory', name: `seeding: ${before}, ${after}`, format: times, target: FLAT };
  run.report.record(measure, run.side, large.megabytes / small.megabytes);
}
