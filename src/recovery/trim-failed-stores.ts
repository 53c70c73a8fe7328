import { State } from '../model/delivery.js';
import { OPERATIONS_TENANT } from '../model/operational-event.js';
import type { Runtime } from '../runtime.js';
import { moveDeliveries } from '../store/deliveries/move-deliveries.js';
import type { FailedCountRow } from '../store/entities/failed-count.entity.js';
import { failedCountOf, nonEmptyFailedStores } from '../store/failed-store/failed-counts.js';
import { recordLosses } from '../store/failed-store/losses.js';
import { oldestFailures } from '../store/failed-store/oldest-failures.js';
import { clearNotices, type Notice, raiseNotices, topicsStartingWith } from '../store/notices.js';
import { hasExpired, type RetentionRules } from './retention-rules.js';

const DISCARDS_PER_STEP = 1000;
const NEARLY_FULL = 0.9;
/** Well below the warning, so that a store that hovers there warns once. */
const ROOMY_AGAIN = 0.7;
const FULL_TOPIC = 'full ';
const EXPIRED = { state: State.DISCARDED, reason: 'It expired in the failed store. Resync to catch up.' };
const OVERFLOWED = {
  state: State.DISCARDED,
  reason: 'The failed store overflowed, and it was the oldest. Resync to catch up.',
};

/** Discards what is too old or too many. Resolves to true while there is more. */
export async function trimFailedStores(runtime: Runtime, rules: RetentionRules): Promise<boolean> {
  const stores = await runtime.database.session(nonEmptyFailedStores);
  if (stores.length > 0) await runtime.directory.refresh();
  await warnOfFullStores(runtime, rules, stores);

  let hasMore = false;
  for (const store of stores) hasMore = (await trim(runtime, rules, store)) === DISCARDS_PER_STEP || hasMore;
  return hasMore;
}

async function trim(
  runtime: Runtime,
  rules: RetentionRules,
  { integrationId, failed }: FailedCountRow,
): Promise<number> {
  const { database, directory, clock, queue, metrics, logger } = runtime;
  const now = clock();
  const excess =
    failed > rules.failedCapacity
      ? (await database.session((sql) => failedCountOf(sql, integrationId))) - rules.failedCapacity
      : 0;
  const window =
    excess > 0
      ? { failedBy: now, limit: Math.min(excess, DISCARDS_PER_STEP) }
      : { failedBy: now - rules.failedRetentionMs, limit: DISCARDS_PER_STEP };
  const oldest = await database.session((sql) => oldestFailures(sql, integrationId, window));
  if (oldest.length === 0) return 0;

  const { moved, discarded } = await database.transaction(async (sql) => {
    const isWanted = (delivery: Parameters<typeof directory.view.haltFor>[0]): boolean =>
      directory.view.haltFor(delivery, now)?.state !== State.CANCELLED;
    const moved = await moveDeliveries(
      sql,
      oldest.map(({ id }) => id),
      now,
      (delivery) => {
        if (delivery.failedAt === null || delivery.failedAt > window.failedBy) return null;
        if (!isWanted(delivery)) return directory.view.haltFor(delivery, now);
        return hasExpired(delivery.failedAt, rules, now) ? EXPIRED : OVERFLOWED;
      },
    );
    const discarded = moved.filter(isWanted);
    await recordLosses(
      sql,
      discarded.map((delivery) => ({ ...delivery, wasDiscarded: true })),
      now,
    );
    return { moved, discarded };
  });

  queue.announce(moved);
  const expired = discarded.filter(({ failedAt }) => hasExpired(failedAt, rules, now)).length;
  metrics.discarded.inc({ cause: 'expired' }, expired);
  metrics.discarded.inc({ cause: 'overflow' }, discarded.length - expired);
  if (discarded.length > 0)
    logger.warn({ integrationId, expired, overflowed: discarded.length - expired }, 'deliveries discarded');
  return moved.length;
}

async function warnOfFullStores(
  { database, directory, clock }: Runtime,
  { failedCapacity: capacity }: RetentionRules,
  stores: FailedCountRow[],
): Promise<void> {
  const counts = new Map(stores.map(({ integrationId, failed }) => [FULL_TOPIC + integrationId, failed]));
  // A store that holds only operational events must not raise another.
  const hearsOfTenants = (id: string): boolean =>
    directory.view.grantsOf(id).some(({ tenant }) => tenant !== OPERATIONS_TENANT);
  await database.session(async (sql) => {
    const warned = await topicsStartingWith(sql, FULL_TOPIC);
    await clearNotices(
      sql,
      warned.filter((topic) => (counts.get(topic) ?? 0) < capacity * ROOMY_AGAIN),
    );
    const notices = stores
      .filter(
        ({ integrationId: id, failed }) =>
          failed >= capacity * NEARLY_FULL && !warned.includes(FULL_TOPIC + id) && hearsOfTenants(id),
      )
      .map(({ integrationId, failed: count }): Notice => ({
        topic: FULL_TOPIC + integrationId,
        type: 'hookwell.failed_store.nearly_full',
        data: { integrationId, count, capacity },
      }));
    await raiseNotices(sql, notices, clock());
  });
}
