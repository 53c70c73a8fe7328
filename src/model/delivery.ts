import type { EventScope } from './event.js';

export const DELIVERY_STATUSES = [
  'PENDING',
  'RETRYING',
  'SUCCEEDED',
  'FAILED',
  'DISCARDED',
  'CANCELLED',
] as const;
export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

/**
 * What the database stores; finer than the public status. The numbers are a stored format.
 *
 *   FRESH ─┬─▶ SUCCEEDED
 *          ├─▶ ON_LADDER ─▶ RETRY_DUE ─▶ (as FRESH)
 *          ├─▶ FAILED ─┬─▶ REDELIVERED ─▶ (as FRESH)
 *          │           └─▶ DISCARDED
 *          └─▶ CANCELLED
 *
 * HELD waits for an earlier delivery of its entity, and DELAYED for a coalescing window; both become FRESH.
 * Workers claim the three ready states in the order of their numbers, which is why a fresh event
 * never waits behind a bulk redelivery. A claim is a lease on the row and leaves the state alone.
 */
export const State = {
  FRESH: 10,
  HELD: 15,
  DELAYED: 16,
  RETRY_DUE: 20,
  REDELIVERED: 30,
  ON_LADDER: 40,
  FAILED: 50,
  SUCCEEDED: 60,
  DISCARDED: 70,
  CANCELLED: 80,
} as const;
export type State = (typeof State)[keyof typeof State];

export const READY_STATES: readonly State[] = [State.FRESH, State.RETRY_DUE, State.REDELIVERED];
export const UNFINISHED_STATES: readonly State[] = [
  State.HELD,
  State.DELAYED,
  ...READY_STATES,
  State.ON_LADDER,
  State.FAILED,
];
export const FINISHED_STATES: readonly State[] = [State.SUCCEEDED, State.DISCARDED, State.CANCELLED];

export const STATUS_OF_STATE: Record<State, DeliveryStatus> = {
  [State.FRESH]: 'PENDING',
  [State.HELD]: 'PENDING',
  [State.DELAYED]: 'PENDING',
  [State.RETRY_DUE]: 'RETRYING',
  [State.REDELIVERED]: 'PENDING',
  [State.ON_LADDER]: 'RETRYING',
  [State.FAILED]: 'FAILED',
  [State.SUCCEEDED]: 'SUCCEEDED',
  [State.DISCARDED]: 'DISCARDED',
  [State.CANCELLED]: 'CANCELLED',
};

/** Whether it will be sent without anybody asking. */
export function isOnItsWay(state: State): boolean {
  return state < State.FAILED;
}

export function statesOf(statuses: readonly DeliveryStatus[]): State[] {
  return Object.values(State).filter((state) => statuses.includes(STATUS_OF_STATE[state]));
}

export interface Delivery extends EventScope {
  id: string;
  eventId: string;
  subscriptionId: string;
  integrationId: string;
  /** The event's place in its tenant's order: a resync cursor at or past it makes up for a loss. */
  position: number;
  /** Stands for the subscription and the entity, where the subscription orders or coalesces. */
  entityKey: string | null;
  /** Of the event, in bytes. */
  size: number;
  state: State;
  reason: string | null;
  attemptCount: number;
  /** Retries used since the ladder last started. */
  ladderStep: number;
  retryAt: number | null;
  failedAt: number | null;
  changedAt: number;
}

/** Takes a delivery out of the flow without a call. */
export interface Halt {
  state: typeof State.FAILED | typeof State.CANCELLED;
  reason: string;
}

export type NextStep =
  | Halt
  | { state: typeof State.SUCCEEDED }
  | { state: typeof State.ON_LADDER; retryAt: number; usesRung: boolean };

/** A delivery that has just changed, with what a watcher needs to tell whether to read it. */
export type DeliveryChange = Pick<Delivery, 'id' | 'integrationId'>;

/** A delivery that waits for its time. */
export interface WaitingRetry {
  deliveryId: string;
  subscriptionId: string;
  attempt: number;
  dueAt: number;
}
