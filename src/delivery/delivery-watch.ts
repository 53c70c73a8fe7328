import type { Caller } from '../model/access.js';
import type { Delivery, DeliveryChange } from '../model/delivery.js';
import type { Runtime } from '../runtime.js';
import { criteriaOf, deliveriesById, type DeliveryFilter, maySee, meetsCriteria } from './read-deliveries.js';

/** A watcher that falls further behind misses changes. */
const MAX_UNREAD = 1000;

type Watcher = (changes: readonly DeliveryChange[]) => void;

/** Follows the changes of deliveries on every process. */
export class DeliveryWatch {
  private readonly watchers = new Set<Watcher>();
  private isListening = false;

  constructor(private readonly runtime: Runtime) {}

  /** `currentCaller` is asked before each read, and throws once the key is no longer good. */
  watch(
    caller: Caller,
    filter: DeliveryFilter,
    currentCaller: () => Promise<Caller>,
  ): AsyncIterableIterator<Delivery> {
    const criteria = criteriaOf(caller, filter);
    const unreadIds = new Set<string>();
    let loaded: Delivery[] = [];
    let signal = (): void => undefined;
    const watcher: Watcher = (changes) => {
      for (const { id, integrationId } of changes) {
        if (unreadIds.size < MAX_UNREAD && integrationId === (criteria.integrationId ?? integrationId))
          unreadIds.add(id);
      }
      signal();
    };
    const load = async (): Promise<void> => {
      const ids = [...unreadIds];
      unreadIds.clear();
      const reader = await currentCaller();
      const deliveries = await deliveriesById(this.runtime, reader, ids);
      loaded = deliveries.filter(
        (each) => meetsCriteria(each, criteria) && maySee(this.runtime, reader, each),
      );
    };
    const end = (): Promise<IteratorResult<Delivery>> => {
      this.watchers.delete(watcher);
      signal();
      return Promise.resolve({ done: true, value: undefined });
    };

    this.add(watcher);
    // Not a generator, whose `return` would wait for the next change.
    return {
      next: async () => {
        while (this.watchers.has(watcher)) {
          const value = loaded.shift();
          if (value) return { done: false, value };
          if (unreadIds.size === 0) await new Promise<void>((resolve) => (signal = resolve));
          else await load().catch((error: Error) => end().then(() => Promise.reject(error)));
        }
        return end();
      },
      return: end,
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  /** Call when a client connects: until then this process has no need of the broker's feed. */
  listen(): void {
    if (this.isListening) return;
    this.isListening = true;
    this.runtime.queue.onChanges((changes) => this.watchers.forEach((watcher) => watcher(changes)));
  }

  private add(watcher: Watcher): void {
    this.listen();
    this.watchers.add(watcher);
  }
}
