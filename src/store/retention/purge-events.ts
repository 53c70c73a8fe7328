import { idFloor } from '../../model/ids.js';
import { type Purge, resumeAfter } from './purge.js';

/** Removes old events that no delivery refers to. An event never gains a delivery after its commit. */
export const purgeEvents: Purge = async (sql, { afterId, olderThan, limit }) => {
  const candidates = await sql.rows<{ id: string; isNeeded: number }>(
    `SELECT id, EXISTS (SELECT 1 FROM deliveries WHERE eventId = events.id) AS isNeeded
     FROM events WHERE id > ? AND id < ? ORDER BY id LIMIT ?`,
    [afterId, idFloor(olderThan), limit],
  );
  const ids = candidates.filter(({ isNeeded }) => !isNeeded).map(({ id }) => id);
  if (ids.length > 0) await sql.run('DELETE FROM events WHERE id IN (?)', [ids]);
  return resumeAfter(
    candidates.map(({ id }) => id),
    limit,
  );
};
