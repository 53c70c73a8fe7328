import { READY_STATES, State } from '../model/delivery.js';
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

/** For a database that only this process can have open: whoever held a lease has died. */
export async function clearDeadLeases(sql: Sql): Promise<void> {
  // A clean stop leaves no lease, and then the backlog need not be read.
  if ((await sql.run('DELETE FROM leases')) === 0) return;
  await sql.run('UPDATE lanes SET expiresAt = 0');
  await sql.run('UPDATE deliveries SET claimedBy = 0, leaseUntil = 0 WHERE state IN (?) AND leaseUntil > 0', [
    [...READY_STATES, State.ON_LADDER],
  ]);
}
