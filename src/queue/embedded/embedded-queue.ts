import { type Clock, SECOND } from '../../model/clock.js';
import type { DeliveryChange, WaitingRetry } from '../../model/delivery.js';
import type { ChangeListener, Queue, QueueConsumer } from '../queue.js';

const RETRIES_PER_STEP = 500;
/** Timers stand still while a laptop sleeps, so the clock is read again this often. */
const LONGEST_WAIT = SECOND;

export interface EmbeddedQueueOptions {
  clock: Clock;
  /** The store's next retries, earliest first. */
  nextRetries: (limit: number) => Promise<WaitingRetry[]>;
  onError: (error: unknown) => void;
}

/** One timer, set to the store's earliest retry. Memory does not grow with the backlog, and a restart loses nothing. */
export class EmbeddedQueue implements Queue {
  readonly isConnected = true;
  private consumer: QueueConsumer | null = null;
  private readonly listeners: ChangeListener[] = [];
  private timer: NodeJS.Timeout | undefined;
  private timerDueAt = Infinity;
  private releasing: Promise<void> = Promise.resolve();

  constructor(private readonly options: EmbeddedQueueOptions) {}

  wake(subscriptionIds: Iterable<string>): void {
    this.consumer?.wake([...subscriptionIds]);
  }

  scheduleRetries(retries: readonly WaitingRetry[]): void {
    for (const { dueAt } of retries) this.lookAt(dueAt);
  }

  announce(changes: readonly DeliveryChange[]): void {
    for (const listener of this.listeners) listener(changes);
  }

  onChanges(listener: ChangeListener): void {
    this.listeners.push(listener);
  }

  consume(consumer: QueueConsumer): void {
    this.consumer = consumer;
    this.lookAt(0);
  }

  async stopConsuming(): Promise<void> {
    this.consumer = null;
    clearTimeout(this.timer);
    await this.releasing;
  }

  depths(): Promise<Map<string, number>> {
    return Promise.resolve(new Map<string, number>());
  }

  close(): Promise<void> {
    return this.stopConsuming();
  }

  private lookAt(time: number): void {
    const now = this.options.clock();
    const dueAt = Math.min(time, now + LONGEST_WAIT);
    if (this.consumer === null || dueAt >= this.timerDueAt) return;
    this.timerDueAt = dueAt;
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => {
        this.timerDueAt = Infinity;
        this.releasing = this.releasing.then(() => this.releaseDue());
      },
      Math.max(0, dueAt - now),
    );
  }

  private async releaseDue(): Promise<void> {
    const { clock, nextRetries, onError } = this.options;
    try {
      const [earliest] = await nextRetries(1);
      if (!earliest || earliest.dueAt > clock()) return this.lookAt(earliest?.dueAt ?? Infinity);
      const retries = await nextRetries(RETRIES_PER_STEP);
      await this.consumer?.retriesDue(retries.filter(({ dueAt }) => dueAt <= clock()));
      this.lookAt(0);
    } catch (error) {
      onError(error);
      this.lookAt(clock() + SECOND);
    }
  }
}
