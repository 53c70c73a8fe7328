import type { Sql } from './database/sql.js';

export interface LeaseRequest {
  name: string;
  holder: number;
  now: number;
  durationMs: number;
}

/** Takes a lease that is free or has run out, or renews one's own. Returns whether it is now held. */
export async function holdLease(sql: Sql, { name, holder, now, durationMs }: LeaseRequest): Promise<boolean> {
  const take = async (): Promise<boolean> =>
    (await sql.run(
      'UPDATE leases SET holder = ?, expiresAt = ? WHERE name = ? AND (holder = ? OR expiresAt <= ?)',
      [holder, now + durationMs, name, holder, now],
    )) === 1;

  if (await take()) return true;
  await sql.insert('leases', 'name, holder, expiresAt', [[name, 0, 0]], {
    key: ['name'],
    set: () => 'name = name',
  });
  return take();
}

export async function releaseLeases(sql: Sql, holder: number): Promise<void> {
  await sql.run('DELETE FROM leases WHERE holder = ?', [holder]);
}
