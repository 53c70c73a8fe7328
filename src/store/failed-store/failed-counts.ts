import type { Sql } from '../database/sql.js';
import type { FailedCountRow } from '../entities/failed-count.entity.js';

/** Sums a transaction's changes, to write them once and in one order. */
export class FailedCountChange {
  private readonly deltas = new Map<string, number>();

  add(integrationId: string, delta: number): void {
    this.deltas.set(integrationId, (this.deltas.get(integrationId) ?? 0) + delta);
  }

  save(sql: Sql): Promise<void> {
    return sql.insert('failed_counts', 'integrationId, failed', [...this.deltas].sort(), {
      key: ['integrationId'],
      set: (incoming) => `failed = failed + ${incoming('failed')}`,
    });
  }
}

export async function failedCountOf(sql: Sql, integrationId: string): Promise<number> {
  const [row] = await sql.rows<FailedCountRow>('SELECT * FROM failed_counts WHERE integrationId = ?', [
    integrationId,
  ]);
  return row?.failed ?? 0;
}

export function nonEmptyFailedStores(sql: Sql): Promise<FailedCountRow[]> {
  return sql.rows('SELECT * FROM failed_counts WHERE failed > 0');
}
