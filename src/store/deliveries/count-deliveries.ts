import type { State } from '../../model/delivery.js';
import type { Sql } from '../database/sql.js';
import { conditionsFor, type DeliveryCriteria } from './find-deliveries.js';

/** Far fewer than a busy database reads within a statement's deadline. */
const ROWS_PER_STATEMENT = 100_000;

export interface CountCriteria extends Pick<DeliveryCriteria, 'states' | 'tenant' | 'since' | 'until'> {
  subscriptionId: string;
}

/** Reads the index alone, a stretch at a time, so that no number is too large to count. */
export async function countDeliveries(
  sql: Sql,
  criteria: CountCriteria,
  rowsPerStatement = ROWS_PER_STATEMENT,
): Promise<number> {
  const table = `deliveries ${sql.dialect.useIndex('deliveries_by_subscription')}`;
  const countAfter = async (state: State, afterId: string): Promise<number> => {
    const { text, parameters } = conditionsFor(criteria).and('state = ? AND id > ?', state, afterId);
    const [last] = await sql.rows<{ id: string }>(
      `SELECT id FROM ${table} WHERE ${text} ORDER BY id LIMIT 1 OFFSET ?`,
      [...parameters, rowsPerStatement - 1],
    );
    if (last) return rowsPerStatement + (await countAfter(state, last.id));
    const [rest] = await sql.rows<{ total: number }>(
      `SELECT COUNT(*) AS total FROM ${table} WHERE ${text}`,
      parameters,
    );
    return rest!.total;
  };

  let total = 0;
  for (const state of criteria.states) total += await countAfter(state, '');
  return total;
}
