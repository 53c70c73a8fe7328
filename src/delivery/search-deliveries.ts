import { SECOND } from '../model/clock.js';
import type { Delivery } from '../model/delivery.js';
import { Fault } from '../model/fault.js';
import { type DeliveryCriteria, idAtDepth, listDeliveries } from '../store/deliveries/find-deliveries.js';
import type { Store } from '../store/store.js';

const FIRST_DEPTH = 1000;
const GREATEST_DEPTH = 16_000;
const PATIENCE = 20 * SECOND;

/**
 * Newest first. No index leads with the tenant or the event type, as each would slow every delivery. So a rare one
 * is looked for a stretch of ids at a time, and others get the database in between.
 */
export async function searchDeliveries(
  { database, clock }: Store,
  criteria: DeliveryCriteria,
  { beforeId, limit }: { beforeId: string | null; limit: number },
): Promise<Delivery[]> {
  const mayScan = criteria.eventId == null && (criteria.tenant ?? criteria.eventType) != null;
  const givesUpAt = clock() + PATIENCE;
  const found: Delivery[] = [];
  for (let depth = FIRST_DEPTH; clock() < givesUpAt; depth = Math.min(depth * 4, GREATEST_DEPTH)) {
    const { fromId, rows } = await database.session(async (sql) => {
      const fromId = mayScan ? await idAtDepth(sql, criteria, { beforeId, depth }) : null;
      const rows = await listDeliveries(sql, criteria, { fromId, beforeId, limit: limit - found.length });
      return { fromId, rows };
    });
    found.push(...rows);
    if (fromId === null || found.length === limit) return found;
    beforeId = fromId;
    // SQLite answers without a turn of the event loop.
    await new Promise(setImmediate);
  }
  throw new Fault(
    'BAD_USER_INPUT',
    'Too many deliveries would have to be searched for this `tenant` or `eventType`. Add `since` and `until`, a status or a subscription.',
  );
}
