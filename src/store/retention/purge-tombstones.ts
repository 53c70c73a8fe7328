import { groupBy } from '../../model/chunks.js';
import { UNFINISHED_STATES } from '../../model/delivery.js';
import { idFloor } from '../../model/ids.js';
import { lockTenantHeads } from '../tenant-positions.js';
import { type Purge, resumeAfter } from './purge.js';

interface Tombstone {
  tenant: string;
  version: number;
  eventId: string;
  isNeeded: number;
}

/**
 * Removes old tombstones, unless the notification of the deletion is still on its way. The tenant's horizon
 * rises in the same commit, which expires the cursors that have not seen them.
 */
export const purgeTombstones: Purge = async (sql, { afterId, olderThan, limit }) => {
  const candidates = await sql.rows<Tombstone>(
    `SELECT tenant, version, deletedByEventId AS eventId,
       EXISTS (SELECT 1 FROM deliveries ${sql.dialect.useIndex('deliveries_by_event')}
               WHERE eventId = entities.deletedByEventId AND state IN (?)) AS isNeeded
     FROM entities WHERE deletedByEventId > ? AND deletedByEventId < ? ORDER BY deletedByEventId LIMIT ?`,
    [UNFINISHED_STATES, afterId, idFloor(olderThan), limit],
  );
  const byTenant = groupBy(
    candidates.filter(({ isNeeded }) => !isNeeded),
    ({ tenant }) => tenant,
  );
  if (byTenant.size > 0) await lockTenantHeads(sql, [...byTenant.keys()]);

  for (const [tenant, tombstones] of byTenant) {
    const horizon = Math.max(...tombstones.map(({ version }) => version));
    await sql.run('DELETE FROM entities WHERE deletedByEventId IN (?)', [
      tombstones.map(({ eventId }) => eventId),
    ]);
    await sql.run(
      'UPDATE tenant_positions SET tombstoneHorizon = ? WHERE tenant = ? AND tombstoneHorizon < ?',
      [horizon, tenant, horizon],
    );
  }
  return resumeAfter(
    candidates.map(({ eventId }) => eventId),
    limit,
  );
};
