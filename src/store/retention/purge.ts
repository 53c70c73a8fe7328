import type { Sql } from '../database/sql.js';

export interface PurgeWindow {
  /** Where the previous step of this pass ended; empty at its start. */
  afterId: string;
  olderThan: number;
  limit: number;
}

/**
 * One bounded step, within a transaction. Returns the id to go on from, or null at the end of the pass.
 * Walking on by id keeps rows that must stay from being read again at every step.
 */
export type Purge = (sql: Sql, window: PurgeWindow) => Promise<string | null>;

export function resumeAfter(ids: readonly string[], limit: number): string | null {
  return ids[limit - 1] ?? null;
}
