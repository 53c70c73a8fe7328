import { SECOND } from '../model/clock.js';
import { State } from '../model/delivery.js';
import { SUBSCRIPTION_STATUSES } from '../model/subscription.js';
import type { Runtime } from '../runtime.js';
import { oldestReady } from '../store/deliveries/backlog.js';
import { nonEmptyFailedStores } from '../store/failed-store/failed-counts.js';
import { openCircuits } from '../store/lanes.js';
import { reporter } from '../telemetry/report-error.js';

const KINDS = { fresh: State.FRESH, retry: State.RETRY_DUE, redelivery: State.REDELIVERED };

/** Sets the gauges that describe the whole installation. Every process reports the same values for them. */
export async function measureInstallation(runtime: Runtime, failedCapacity: number): Promise<void> {
  const { metrics, logger, queue } = runtime;
  const [database, broker] = await Promise.allSettled([
    measureStore(runtime, failedCapacity),
    queue.depths(),
  ]);
  if (database.status === 'rejected') reporter(logger, 'metrics')(database.reason);
  metrics.up.set({ dependency: 'database' }, Number(database.status === 'fulfilled'));
  metrics.up.set({ dependency: 'broker' }, Number(broker.status === 'fulfilled'));
  metrics.queueDepth.reset();
  if (broker.status === 'fulfilled')
    broker.value.forEach((depth, name) => metrics.queueDepth.set({ queue: name }, depth));
}

async function measureStore(
  { database, directory, metrics, clock }: Runtime,
  failedCapacity: number,
): Promise<void> {
  await directory.refresh();
  const subscriptions = [...directory.view.subscriptions.values()];
  for (const status of SUBSCRIPTION_STATUSES) {
    metrics.subscriptions.set({ status }, subscriptions.filter((each) => each.status === status).length);
  }
  await database.session(async (sql) => {
    const oldest = await oldestReady(sql);
    const now = clock();
    for (const [kind, state] of Object.entries(KINDS))
      metrics.backlogAge.set({ kind }, (now - (oldest.get(state) ?? now)) / SECOND);
    const counts = (await nonEmptyFailedStores(sql)).map(({ failed }) => failed);
    metrics.failedDeliveries.set(counts.reduce((sum, count) => sum + count, 0));
    metrics.failedStoreFill.set(counts.reduce((most, count) => Math.max(most, count), 0) / failedCapacity);
    metrics.openCircuits.set((await openCircuits(sql)).size);
  });
}
