import { groupBy } from '../../model/chunks.js';
import type { Sql } from '../database/sql.js';
import type { LossRow } from '../entities/loss.entity.js';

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

export function recordLosses(sql: Sql, losses: Iterable<Loss>): Promise<void> {
  const groups = groupBy(losses, (loss) => `${loss.integrationId} ${loss.tenant} ${loss.entityType ?? ''}`);
  const rows = [...groups.values()].map((group) => {
    const [{ integrationId, tenant, entityType }] = group;
    const position = group.reduce((highest, loss) => Math.max(highest, loss.position), 0);
    const discarded = group.filter((loss) => loss.wasDiscarded).length;
    return [integrationId, tenant, entityType ?? '', position % SLOTS, position, discarded];
  });
  return sql.insert('losses', 'integrationId, tenant, entityType, slot, position, discarded', rows.sort(), {
    key: ['integrationId', 'tenant', 'entityType', 'slot'],
    set: (incoming) => `discarded = discarded + ${incoming('discarded')},
      position = CASE WHEN ${incoming('position')} > position THEN ${incoming('position')} ELSE position END`,
  });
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

/** No resync restores an event without an entity, so any cursor that has passed it clears its loss. */
export async function clearLosses(sql: Sql, coverage: Coverage): Promise<void> {
  const where = 'integrationId = ? AND tenant = ? AND position <= ?';
  const parameters = [coverage.integrationId, coverage.tenant, coverage.throughPosition];
  const rows = await sql.rows<LossRow>(`SELECT DISTINCT entityType FROM losses WHERE ${where}`, parameters);
  const types = rows
    .map((row) => row.entityType)
    .filter((type) => type === '' || coverage.coversEntityType(type));
  if (types.length > 0)
    await sql.run(`DELETE FROM losses WHERE ${where} AND entityType IN (?)`, [...parameters, types]);
}
