import type { Delivery } from './delivery.js';
import type { StoredEvent } from './event.js';
import type { Subscription } from './subscription.js';

export interface StoredLease {
  claimedBy: number;
  leaseUntil: number;
}

export type OfferedDelivery = Pick<Delivery, 'id' | 'position' | 'size'>;

/**
 * One commit's shortcut to a worker in the same process. A delivery that can be sent at once is stored already
 * leased, which saves the claim's two round trips and its flush to disk. It must end in `start` or `cancel`.
 */
export interface Handover {
  /** The lease to store with the delivery, or null if it must wait for a claim. */
  offer(delivery: OfferedDelivery, event: StoredEvent, subscription: Subscription): StoredLease | null;
  /** `revision` is the directory's, as read after the commit. */
  start(revision: number): void;
  /** Gives up the offers so far. If they were stored after all, they are left to a claim. */
  cancel(): void;
}
