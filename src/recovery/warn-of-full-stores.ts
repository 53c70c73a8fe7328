import { OPERATIONS_TENANT } from '../model/operational-event.js';
import type { FailedCountRow } from '../store/entities/failed-count.entity.js';
import { clearNotices, type Notice, raiseNotices, topicsStartingWith } from '../store/notices.js';
import type { Store } from '../store/store.js';
import type { RetentionRules } from './retention-rules.js';

const NEARLY_FULL = 0.9;
/** Well below the warning, so that a store that hovers there warns once. */
const ROOMY_AGAIN = 0.7;
const FULL_TOPIC = 'full ';

export async function warnOfFullStores(
  { database, directory, clock }: Store,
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
