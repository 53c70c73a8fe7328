import { State } from '../model/delivery.js';
import type { Runtime } from '../runtime.js';
import type { Sql } from '../store/database/sql.js';
import { moveDeliveries } from '../store/deliveries/move-deliveries.js';
import { failedCountOf, nonEmptyFailedStores } from '../store/failed-store/failed-counts.js';
import { recordLosses } from '../store/failed-store/losses.js';
import { oldestFailures, storesWithFailuresBy } from '../store/failed-store/oldest-failures.js';
import { hasExpired, type RetentionRules } from './retention-rules.js';
import { warnOfFullStores } from './warn-of-full-stores.js';

const DISCARDS_PER_STEP = 1000;
const EXPIRED = { state: State.DISCARDED, reason: 'It expired in the failed store. Resync to catch up.' };
const OVERFLOWED = {
  state: State.DISCARDED,
  reason: 'The failed store overflowed, and it was the oldest. Resync to catch up.',
};

/** Discards what is too old or too many. Resolves to true while there is more. */
export async function trimFailedStores(runtime: Runtime, rules: RetentionRules): Promise<boolean> {
  const { database, directory, clock } = runtime;
  const stores = await database.session(nonEmptyFailedStores);
  if (stores.length > 0) await directory.refresh();
  await warnOfFullStores(runtime, rules, stores);

  const ids = stores.map(({ integrationId }) => integrationId);
  const expiring = await database.session((sql) =>
    storesWithFailuresBy(sql, ids, clock() - rules.failedRetentionMs),
  );
  let hasMore = false;
  for (const { integrationId, failed } of stores) {
    if (failed <= rules.failedCapacity && !expiring.has(integrationId)) continue;
    hasMore = (await trim(runtime, rules, integrationId)) === DISCARDS_PER_STEP || hasMore;
  }
  return hasMore;
}

/**
 * The oldest failures, as far as they are expired or above the capacity. Call within a snapshot: with a count
 * from before a redelivery or another process's trim, this would pick some that fit.
 */
async function findSurplus(
  sql: Sql,
  rules: RetentionRules,
  integrationId: string,
  now: number,
): Promise<string[]> {
  const excess = (await failedCountOf(sql, integrationId)) - rules.failedCapacity;
  const oldest = await oldestFailures(sql, integrationId, { failedBy: now, limit: DISCARDS_PER_STEP });
  return oldest
    .filter(({ failedAt }, index) => index < excess || hasExpired(failedAt, rules, now))
    .map(({ id }) => id);
}

async function trim(runtime: Runtime, rules: RetentionRules, integrationId: string): Promise<number> {
  const { database, directory, clock, queue, metrics, logger } = runtime;
  const now = clock();
  const surplus = await database.snapshot((sql) => findSurplus(sql, rules, integrationId, now));
  if (surplus.length === 0) return 0;
  // After the read, so that the view knows every one's subscription.
  await directory.refresh();

  const { moved, discarded } = await database.transaction(async (sql) => {
    const isWanted = (delivery: Parameters<typeof directory.view.haltFor>[0]): boolean =>
      directory.view.haltFor(delivery, now)?.state !== State.CANCELLED;
    const moved = await moveDeliveries(sql, surplus, now, (delivery) => {
      // Redelivered since the read, and perhaps failed anew.
      if (delivery.failedAt === null || delivery.failedAt > now) return null;
      if (!isWanted(delivery)) return directory.view.haltFor(delivery, now);
      return hasExpired(delivery.failedAt, rules, now) ? EXPIRED : OVERFLOWED;
    });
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
