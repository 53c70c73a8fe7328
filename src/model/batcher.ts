import { type ChunkLimits, chunks } from './chunks.js';

interface Waiter<Item, Result> {
  item: Item;
  resolve: (result: Result | Promise<Result>) => void;
  reject: (error: unknown) => void;
}

/** Answers with one result an item, in order, or with nothing. A rejected result fails only its own caller. */
type BatchHandler<Item, Result> = (items: Item[]) => Promise<(Result | Promise<Result>)[] | void>;

/**
 * Runs one batch at a time. A batch closes when the previous one finishes, not on a timer, so an idle
 * caller waits for nobody, and an item's batch always starts after the item was added.
 */
export class Batcher<Item, Result = void> {
  private readonly waiting: Waiter<Item, Result>[] = [];
  private running: Promise<void> | null = null;

  constructor(
    private readonly handle: BatchHandler<Item, Result>,
    private readonly limits: ChunkLimits<Item> = { count: Infinity },
  ) {}

  add(item: Item): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ item, resolve, reject });
      this.running ??= this.drain();
    });
  }

  /** Resolves when all that was added has been handled. */
  async idle(): Promise<void> {
    await this.running;
  }

  private async drain(): Promise<void> {
    while (this.waiting.length > 0) {
      // Lets everything that arrived in this turn of the event loop join.
      await new Promise(setImmediate);
      const items = chunks(this.waitingItems(), this.limits).next().value ?? [];
      const batch = this.waiting.splice(0, items.length);
      try {
        const results = await this.handle(items);
        batch.forEach((waiter, index) => waiter.resolve(results?.[index] as Result));
      } catch (error) {
        for (const waiter of batch) waiter.reject(error);
      }
    }
    this.running = null;
  }

  private *waitingItems(): Generator<Item> {
    for (const waiter of this.waiting) yield waiter.item;
  }
}
