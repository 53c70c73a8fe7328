import { READY_STATES, type State } from '../../model/delivery.js';
import { timeOfId } from '../../model/ids.js';
import { Conditions } from '../database/conditions.js';
import type { Sql } from '../database/sql.js';
import { indexFor } from './find-deliveries.js';

export interface BacklogScope {
  integrationId?: string | null;
  subscriptionId?: string | null;
}

/** Stops counting at the limit, so the cost does not follow the backlog. */
export async function countUpTo(
  sql: Sql,
  scope: BacklogScope,
  states: readonly State[],
  limit: number,
): Promise<number> {
  const where = new Conditions().and('state IN (?)', states);
  if (scope.subscriptionId != null) where.and('subscriptionId = ?', scope.subscriptionId);
  else where.andIfSet('integrationId = ?', scope.integrationId);
  const [row] = await sql.rows<{ total: number }>(
    `SELECT COUNT(*) AS total FROM (
       SELECT 1 AS one FROM deliveries ${sql.dialect.useIndex(indexFor(scope))} WHERE ${where.text} LIMIT ?) counted`,
    [...where.parameters, limit],
  );
  return row!.total;
}

/** For each ready state, when its oldest delivery was published; null if it has none. */
export async function oldestReady(sql: Sql): Promise<Map<State, number | null>> {
  const oldest = new Map<State, number | null>();
  for (const state of READY_STATES) {
    const [row] = await sql.rows<{ id: string }>(
      `SELECT id FROM deliveries ${sql.dialect.useIndex('deliveries_by_state')} WHERE state = ? ORDER BY id LIMIT 1`,
      [state],
    );
    oldest.set(state, row ? timeOfId(row.id) : null);
  }
  return oldest;
}
