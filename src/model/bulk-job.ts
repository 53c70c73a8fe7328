import type { State } from './delivery.js';

export interface RedeliveryTask {
  kind: 'redeliver';
  /** What changed later is left alone, so a delivery that fails again is not picked up twice. */
  requestedAt: number;
  tenant: string | null;
  since: number | null;
  until: number | null;
}

/** Gives what waits on the ladder one early attempt, which neither uses a rung nor restarts the ladder. */
export interface BringForwardTask {
  kind: 'bringForward';
  requestedAt: number;
}

/** Halts what a subscription's status or its integration's grants no longer allow. */
export interface ReviewTask {
  kind: 'review';
}

export type BulkTask = RedeliveryTask | BringForwardTask | ReviewTask;

/** A resumable walk over one subscription's deliveries, state by state and in the order of their ids. */
export interface BulkJob {
  id: string;
  subscriptionId: string;
  task: BulkTask;
  /** The first is being walked. The job is done when none is left. */
  remainingStates: State[];
  afterId: string;
}
