import type { DeliveryChange, WaitingRetry } from '../model/delivery.js';

export interface QueueConsumer {
  /** These subscriptions have deliveries to claim. */
  wake(subscriptionIds: readonly string[]): void;
  /** Resolves when the store has them as due. */
  retriesDue(retries: readonly WaitingRetry[]): Promise<void>;
}

export type ChangeListener = (changes: readonly DeliveryChange[]) => void;

/**
 * Tells workers when to look at the store. Call it after the commit. Nothing here waits or fails: the store
 * is the truth, and the sweep finds whatever a lost message was about.
 */
export interface Queue {
  readonly isConnected: boolean;
  wake(subscriptionIds: Iterable<string>): void;
  scheduleRetries(retries: readonly WaitingRetry[]): void;
  /** Tells the listeners of every process. */
  announce(changes: readonly DeliveryChange[]): void;
  onChanges(listener: ChangeListener): void;
  /** Makes this process a worker. */
  consume(consumer: QueueConsumer): void;
  stopConsuming(): Promise<void>;
  /** Messages by queue name. */
  depths(): Promise<Map<string, number>>;
  close(): Promise<void>;
}
