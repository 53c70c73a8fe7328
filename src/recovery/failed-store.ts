import { SECOND } from '../model/clock.js';
import { failedCountOf } from '../store/failed-store/failed-counts.js';
import { lossesByTenant } from '../store/failed-store/losses.js';
import { oldestFailures } from '../store/failed-store/oldest-failures.js';
import type { Store } from '../store/store.js';
import type { RetentionRules } from './retention-rules.js';

/** Past this, GraphQL's Int would fail the very query that tells a receiver to resync. */
const MAX_INT = 2 ** 31 - 1;

export interface FailedStore {
  integrationId: string;
  count: number;
  capacity: number;
  retentionSeconds: number;
  oldestRetainedUntil: number | null;
  discardedCount: number;
  resyncRequired: boolean;
  tenantsRequiringResync: string[];
}

export function readFailedStore(
  { database, directory, clock }: Store,
  rules: RetentionRules,
  integrationId: string,
): Promise<FailedStore> {
  return database.snapshot(async (sql) => {
    const [oldest] = await oldestFailures(sql, integrationId, {
      failedBy: Number.MAX_SAFE_INTEGER,
      limit: 1,
    });
    // Without the grant, no resync could ever clear a loss.
    const losses = (await lossesByTenant(sql, integrationId)).filter(({ tenant }) =>
      directory.view.grantInForce(integrationId, tenant, clock()),
    );
    return {
      integrationId,
      count: await failedCountOf(sql, integrationId),
      capacity: rules.failedCapacity,
      retentionSeconds: Math.floor(rules.failedRetentionMs / SECOND),
      oldestRetainedUntil: oldest ? oldest.failedAt + rules.failedRetentionMs : null,
      discardedCount: Math.min(
        losses.reduce((sum, { discarded }) => sum + discarded, 0),
        MAX_INT,
      ),
      resyncRequired: losses.length > 0,
      tenantsRequiringResync: losses.map(({ tenant }) => tenant),
    };
  });
}
