import type { BulkJob, BulkTask } from '../model/bulk-job.js';
import { type Delivery, State } from '../model/delivery.js';
import type { Runtime } from '../runtime.js';
import { oldestBulkJobs, saveBulkJobProgress } from '../store/bulk-jobs.js';
import { walkDeliveryIds } from '../store/deliveries/find-deliveries.js';
import { type Move, moveDeliveries } from '../store/deliveries/move-deliveries.js';
import { HALTS } from '../store/directory/directory-view.js';
import { hasExpired, type RetentionRules } from './retention-rules.js';

const DELIVERIES_PER_STEP = 500;
const JOBS_PER_ROUND = 100;

/** Gives each stored job one step, so a large one holds up no other. Resolves to true while any is left. */
export async function advanceBulkJobs(runtime: Runtime, rules: RetentionRules): Promise<boolean> {
  const { database } = runtime;
  const jobs = await database.session((sql) => oldestBulkJobs(sql, JOBS_PER_ROUND));
  for (const job of jobs) {
    const { rest } = await step(runtime, rules, job);
    // After the step's commit. A crash in between repeats the step, which then finds nothing to move.
    await database.session((sql) => saveBulkJobProgress(sql, rest));
  }
  return jobs.length > 0;
}

/** Runs a job that is not stored to its end. Returns how many deliveries it moved. */
export async function runToEnd(runtime: Runtime, rules: RetentionRules, job: BulkJob): Promise<number> {
  if (job.remainingStates.length === 0) return 0;
  const { movedCount, rest } = await step(runtime, rules, job);
  return movedCount + (await runToEnd(runtime, rules, rest));
}

async function step(
  runtime: Runtime,
  rules: RetentionRules,
  job: BulkJob,
): Promise<{ movedCount: number; rest: BulkJob }> {
  const { database, directory, queue, clock } = runtime;
  const { subscriptionId, task, afterId } = job;
  const [state, ...laterStates] = job.remainingStates as [State, ...State[]];
  const criteria = { ...(task.kind === 'redeliver' && task), subscriptionId, state };
  const ids = await database.session((sql) =>
    walkDeliveryIds(sql, criteria, { afterId, limit: DELIVERIES_PER_STEP }),
  );
  if (ids.length === 0 && laterStates.length > 0)
    return step(runtime, rules, { ...job, remainingStates: laterStates, afterId: '' });

  // After the read: by an older view, a delivery that a new grant allows would be cancelled.
  if (ids.length > 0) await directory.refresh();
  const choose = (delivery: Delivery): Move | null =>
    delivery.state === state ? moveFor(task, delivery, runtime, rules) : null;
  const moved = await database.transaction((sql) => moveDeliveries(sql, ids, clock(), choose));
  if (moved.length > 0) queue.wake([subscriptionId]);
  queue.announce(moved);

  const isStateDone = ids.length < DELIVERIES_PER_STEP;
  const rest = isStateDone
    ? { ...job, remainingStates: laterStates, afterId: '' }
    : { ...job, afterId: ids.at(-1)! };
  return { movedCount: moved.length, rest };
}

function moveFor(
  task: BulkTask,
  delivery: Delivery,
  { directory, clock }: Runtime,
  rules: RetentionRules,
): Move | null {
  const halt = directory.view.haltFor(delivery, clock());
  if (task.kind === 'review') {
    const isKept =
      halt === HALTS.NOT_GRANTED &&
      delivery.state === State.FAILED &&
      directory.view.awaitsRenewal(delivery.integrationId, delivery, clock());
    return isKept ? null : halt;
  }
  const isLeftAlone =
    halt !== null || delivery.changedAt > task.requestedAt || hasExpired(delivery.failedAt, rules, clock());
  if (isLeftAlone) return null;
  return { state: task.kind === 'redeliver' ? State.REDELIVERED : State.RETRY_DUE };
}
