import { idFloor } from '../../model/ids.js';
import { type Purge, resumeAfter } from './purge.js';

export const purgeIdempotencyKeys: Purge = async (sql, { afterId, olderThan, limit }) => {
  const expired = await sql.rows<{ eventId: string }>(
    'SELECT eventId FROM idempotency_keys WHERE eventId > ? AND eventId < ? ORDER BY eventId LIMIT ?',
    [afterId, idFloor(olderThan), limit],
  );
  const eventIds = expired.map(({ eventId }) => eventId);
  if (eventIds.length > 0) await sql.run('DELETE FROM idempotency_keys WHERE eventId IN (?)', [eventIds]);
  return resumeAfter(eventIds, limit);
};
