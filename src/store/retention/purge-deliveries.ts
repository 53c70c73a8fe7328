import type { State } from '../../model/delivery.js';
import { idFloor } from '../../model/ids.js';
import { type Purge, resumeAfter } from './purge.js';

/** Removes deliveries that have been in a finished state for long enough, with their attempts. */
export function purgeDeliveriesIn(state: State): Purge {
  return async (sql, { afterId, olderThan, limit }) => {
    const candidates = await sql.rows<{ id: string }>(
      `SELECT id FROM deliveries ${sql.dialect.useIndex('deliveries_by_state')}
       WHERE state = ? AND id > ? AND id < ? ORDER BY id LIMIT ?`,
      [state, afterId, idFloor(olderThan), limit],
    );
    if (candidates.length === 0) return null;
    const candidateIds = candidates.map(({ id }) => id);

    // Checked again under a lock, because a redelivery by id can revive a finished delivery.
    const expired = await sql.lockRows<{ id: string }>(
      `SELECT id FROM deliveries ${sql.dialect.byPrimaryKey} WHERE id IN (?) AND +state = ? AND changedAt < ?`,
      [candidateIds, state, olderThan],
    );
    if (expired.length > 0) {
      const ids = expired.map(({ id }) => id);
      await sql.run('DELETE FROM attempts WHERE deliveryId IN (?)', [ids]);
      await sql.run('DELETE FROM deliveries WHERE id IN (?)', [ids]);
    }
    return resumeAfter(candidateIds, limit);
  };
}
