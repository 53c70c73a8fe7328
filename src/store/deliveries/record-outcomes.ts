import type { Attempt } from '../../model/attempt.js';
import { groupBy } from '../../model/chunks.js';
import { type Delivery, isOnItsWay, type NextStep, State } from '../../model/delivery.js';
import type { SqlParameter } from '../database/dialect.js';
import type { Sql } from '../database/sql.js';
import { FailedCountChange } from '../failed-store/failed-counts.js';
import { insertAttempts } from './attempts.js';
import type { Lease } from './claim-deliveries.js';
import { leaveEntityQueues } from './entity-queues.js';

export interface DeliveryOutcome extends Pick<
  Delivery,
  'id' | 'subscriptionId' | 'integrationId' | 'entityKey' | 'position'
> {
  /** Null when the delivery was halted without a call. */
  attempt: Attempt | null;
  next: NextStep;
}

type Holder = Pick<Lease, 'workerId' | 'now'>;

/**
 * Ends the worker's leases with their outcomes, and returns those that it still held. The others belong
 * to another worker or a later call by now, or were recorded by an earlier try whose commit was never
 * acknowledged.
 */
export async function recordOutcomes<Outcome extends DeliveryOutcome>(
  sql: Sql,
  outcomes: readonly Outcome[],
  lease: Holder,
): Promise<readonly Outcome[]> {
  const held = (await advanceTogether(sql, outcomes, lease))
    ? outcomes
    : await advanceHeld(sql, outcomes, lease);
  await insertAttempts(sql, held);
  await leaveEntityQueues(
    sql,
    held.filter(({ next }) => !isOnItsWay(next.state)),
  );

  const failedCounts = new FailedCountChange();
  for (const { integrationId, next } of held)
    if (next.state === State.FAILED) failedCounts.add(integrationId, 1);
  await failedCounts.save(sql);
  return held;
}

/** Usually all calls end alike and are still held, which one statement can both check and record. */
async function advanceTogether(
  sql: Sql,
  outcomes: readonly DeliveryOutcome[],
  { workerId, now }: Holder,
): Promise<boolean> {
  const [alike, other] = groupBy(outcomes, (each) => `${updateKey(each)} ${each.attempt?.number}`).values();
  if (!alike?.[0].attempt || other) return false;

  const [update, parameters] = nextStepOf(sql, alike, now);
  await sql.write('SAVEPOINT together');
  const count = await sql.run(`${update} AND claimedBy = ? AND attemptCount = ?`, [
    ...parameters,
    workerId,
    alike[0].attempt.number - 1,
  ]);
  if (count < outcomes.length) await sql.write('ROLLBACK TO SAVEPOINT together');
  return count === outcomes.length;
}

async function advanceHeld<Outcome extends DeliveryOutcome>(
  sql: Sql,
  outcomes: readonly Outcome[],
  { workerId, now }: Holder,
): Promise<Outcome[]> {
  const rows = await sql.lockRows<Pick<Delivery, 'id' | 'attemptCount'>>(
    `SELECT id, attemptCount FROM deliveries ${sql.dialect.byPrimaryKey} WHERE id IN (?) AND claimedBy = ?`,
    [outcomes.map(({ id }) => id), workerId],
  );
  const nextNumbers = new Map(rows.map(({ id, attemptCount }) => [id, attemptCount + 1]));
  const held = outcomes.filter(
    ({ id, attempt }) =>
      (attempt === null || attempt.number === nextNumbers.get(id)) && nextNumbers.delete(id),
  );
  for (const alike of groupBy(held, updateKey).values()) await sql.write(...nextStepOf(sql, alike, now));
  return held;
}

function updateKey({ attempt, next }: DeliveryOutcome): string {
  if ('usesRung' in next) return `${next.state} ${next.usesRung}`;
  return 'reason' in next ? `${next.state} ${attempt !== null} ${next.reason}` : String(next.state);
}

function nextStepOf(
  sql: Sql,
  alike: [DeliveryOutcome, ...DeliveryOutcome[]],
  now: number,
): [string, SqlParameter[]] {
  const [{ attempt, next }] = alike;
  const retryTimes = alike.flatMap((each) => ('retryAt' in each.next ? [each.id, each.next.retryAt] : []));
  const retryAt = retryTimes.length === 0 ? 'NULL' : `CASE id ${'WHEN ? THEN ? '.repeat(alike.length)}END`;
  return [
    `UPDATE deliveries ${sql.dialect.byPrimaryKey}
     SET state = ?, reason = ?, failedAt = ?, changedAt = ?, claimedBy = 0, leaseUntil = 0,
       attemptCount = attemptCount + ?, ladderStep = ladderStep + ?, retryAt = ${retryAt}
     WHERE id IN (?)`,
    [
      next.state,
      'reason' in next ? next.reason : null,
      next.state === State.FAILED ? now : null,
      now,
      attempt ? 1 : 0,
      'usesRung' in next && next.usesRung ? 1 : 0,
      ...retryTimes,
      alike.map(({ id }) => id),
    ],
  ];
}
