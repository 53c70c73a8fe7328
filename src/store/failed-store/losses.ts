import { groupBy } from '../../model/chunks.js';
import { OPERATIONS_TENANT } from '../../model/operational-event.js';
import type { Sql } from '../database/sql.js';
import type { LossRow } from '../entities/loss.entity.js';
import { clearNotices, type Notice, raiseNotices } from '../notices.js';

export interface Loss {
  integrationId: string;
  tenant: string;
  entityType: string | null;
  position: number;
  /** False for an event that a disabled subscription skipped. */
  wasDiscarded: boolean;
}

/**
 * Losses are summed into a fixed number of rows for each entity type, so the table stays small when nobody
 * acknowledges. Two batches that share a row are cleared together, by a cursor that covers the later one.
 */
const SLOTS = 61;

function resyncTopic({ integrationId, tenant }: Pick<Loss, 'integrationId' | 'tenant'>): string {
  return `resync ${integrationId} ${tenant}`;
}

export async function recordLosses(sql: Sql, losses: Iterable<Loss>, now: number): Promise<void> {
  const groups = groupBy(losses, (loss) => `${loss.integrationId} ${loss.tenant} ${loss.entityType ?? ''}`);
  const rows = [...groups.values()].map((group) => {
    const [{ integrationId, tenant, entityType }] = group;
    const position = group.reduce((highest, loss) => Math.max(highest, loss.position), 0);
    const discarded = group.filter((loss) => loss.wasDiscarded).length;
    return [integrationId, tenant, entityType ?? '', position % SLOTS, position, discarded];
  });
  await sql.insert('losses', 'integrationId, tenant, entityType, slot, position, discarded', rows.sort(), {
    key: ['integrationId', 'tenant', 'entityType', 'slot'],
    set: (incoming) => `discarded = discarded + ${incoming('discarded')},
      position = CASE WHEN ${incoming('position')} > position THEN ${incoming('position')} ELSE position END`,
  });

  const notices = [...groups.values()]
    // A lost operational event must not raise another.
    .filter(([{ tenant }]) => tenant !== OPERATIONS_TENANT)
    .map(([{ integrationId, tenant }]): Notice => ({
      topic: resyncTopic({ integrationId, tenant }),
      type: 'hookwell.resync.required',
      data: { integrationId, tenant },
    }));
  await raiseNotices(sql, notices, now);
}

export async function lossesByTenant(
  sql: Sql,
  integrationId: string,
): Promise<{ tenant: string; discarded: number }[]> {
  const rows = await sql.rows<{ tenant: string; discarded: number | string }>(
    'SELECT tenant, SUM(discarded) AS discarded FROM losses WHERE integrationId = ? GROUP BY tenant ORDER BY tenant',
    [integrationId],
  );
  return rows.map(({ tenant, discarded }) => ({ tenant, discarded: Number(discarded) }));
}

export interface Coverage {
  integrationId: string;
  tenant: string;
  throughPosition: number;
  coversEntityType: (entityType: string) => boolean;
}

/** No resync restores an event without an entity, so any cursor that has passed it clears its loss. Tells whether it cleared any. */
export async function clearLosses(sql: Sql, coverage: Coverage): Promise<boolean> {
  const where = 'integrationId = ? AND tenant = ? AND position <= ?';
  const parameters = [coverage.integrationId, coverage.tenant, coverage.throughPosition];
  const rows = await sql.rows<LossRow>(`SELECT DISTINCT entityType FROM losses WHERE ${where}`, parameters);
  const types = rows
    .map((row) => row.entityType)
    .filter((type) => type === '' || coverage.coversEntityType(type));
  if (types.length === 0) return false;
  await sql.run(`DELETE FROM losses WHERE ${where} AND entityType IN (?)`, [...parameters, types]);

  const left = await sql.rows('SELECT slot FROM losses WHERE integrationId = ? AND tenant = ? LIMIT 1', [
    coverage.integrationId,
    coverage.tenant,
  ]);
  if (left.length === 0) await clearNotices(sql, [resyncTopic(coverage)]);
  return true;
}
