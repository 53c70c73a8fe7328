import DataLoader from 'dataloader';
import type { Caller } from '../../model/access.js';
import type { Attempt } from '../../model/attempt.js';
import type { Delivery } from '../../model/delivery.js';
import type { StoredEvent } from '../../model/event.js';
import { RawJson } from '../../model/exact-json.js';
import { Fault } from '../../model/fault.js';
import { lazy } from '../../model/lazy.js';
import { type AttemptRange, findAttempts } from '../../store/deliveries/attempts.js';
import { findEvents } from '../../store/events.js';
import { openCircuits } from '../../store/lanes.js';
import type { Services } from '../services.js';
import { AnswerBudget } from './common/answer-budget.js';

const BYTES_PER_ITEM = 1024;

/** One operation's caller, its batched reads, and how much it has read. */
export class Context {
  /** Apollo copies the context shallowly, so what changes is kept in an object of its own. */
  readonly budget: AnswerBudget;

  private readonly events = lazy(
    () =>
      new DataLoader<string, StoredEvent | null>(
        async (ids) => {
          const found = await this.budget.inTurn(() =>
            this.services.database.session((sql) => findEvents(sql, [...new Set(ids)])),
          );
          return ids.map((id) => found.get(id) ?? null);
        },
        { cache: false },
      ),
  );

  private readonly attempts = lazy(
    () =>
      new DataLoader<AttemptRange, Attempt[]>(
        (ranges) => this.services.database.session((sql) => findAttempts(sql, ranges)),
        {
          cache: false,
          maxBatchSize: 250,
        },
      ),
  );

  readonly openCircuits = lazy(() => this.services.database.session(openCircuits));

  /** Introspection needs no key, so a refusal waits until a field asks for the caller. */
  constructor(
    readonly services: Services,
    private readonly admission: Caller | Fault,
    /** Checks the key again, for an operation that lasts. */
    readonly currentCaller: () => Promise<Caller> = () => Promise.resolve(this.caller),
  ) {
    this.budget = new AnswerBudget(services.largeReads);
  }

  /** A live subscription has no end, so its answers are not summed. */
  set bytesLeft(bytes: number) {
    this.budget.bytesLeft = bytes;
  }

  get caller(): Caller {
    if (this.admission instanceof Fault) throw this.admission;
    return this.admission;
  }

  eventOf({ eventId, size }: Delivery): Promise<StoredEvent | null> {
    this.budget.spend(size);
    return this.events().load(eventId);
  }

  async attemptsOf(range: AttemptRange): Promise<Attempt[]> {
    if (range.to < range.from) return [];
    this.budget.spend((range.to - range.from + 1) * BYTES_PER_ITEM);
    return await this.attempts().load(range);
  }

  /** Counts text towards the answer's size. */
  text(text: string | null): string | null {
    this.budget.spend(text?.length ?? 0);
    return text;
  }

  /** Counts a list that has no pages towards the answer's size. */
  list<Item>(items: Item[]): Item[] {
    this.budget.spend(items.length * BYTES_PER_ITEM);
    return items;
  }

  /** As `text`, for JSON that goes out as it is. */
  json(text: string | null): RawJson | null {
    return this.text(text) === null ? null : new RawJson(text!);
  }

  /** Runs a read of entities in its turn, and counts what it returned. */
  readEntities<Result>(
    read: () => Promise<Result>,
    entitiesOf: (result: Result) => ({ dataJson: string | null } | null)[],
  ): Promise<Result> {
    return this.budget.inTurn(async () => {
      const result = await read();
      for (const entity of entitiesOf(result)) this.budget.spend(entity?.dataJson?.length ?? 0);
      return result;
    });
  }
}
