import type { Caller } from '../model/access.js';
import { Batcher } from '../model/batcher.js';
import { isUnavailable } from '../model/fault.js';
import type { Handover } from '../model/handover.js';
import { under, type UserError } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import { readRevision } from '../store/directory/directory.js';
import { checkEvent } from './check-event.js';
import { checkBatchSize } from './check-parts.js';
import { commitEvents, type Committed, type PublishOutcome } from './commit-events.js';
import type { CheckedEvent, EventInput, PublishRules } from './inputs.js';
import { Router } from './router.js';

type Request = readonly CheckedEvent[];

const EVENT_OVERHEAD_BYTES = 2048;
/** Bounds a shared commit by its bytes and, through the overhead, to about 2,000 events. */
const GROUP_LIMITS = {
  count: Infinity,
  bytes: 4 * 1024 * 1024,
  bytesOf: (request: Request) => request.reduce((sum, { size }) => sum + size + EVENT_OVERHEAD_BYTES, 0),
};

/** Stores events. Calls that arrive while one commit runs share the next. */
export class Publisher {
  /** Set once this process has a worker. */
  beginHandover: (() => Handover) | null = null;
  private readonly router: Router;
  private readonly groups = new Batcher<Request, PublishOutcome>(
    (requests) => this.commitGroup(requests),
    GROUP_LIMITS,
  );

  constructor(
    private readonly runtime: Runtime,
    readonly rules: PublishRules,
  ) {
    this.router = new Router(runtime.directory);
  }

  /** All or none. The directory must have been refreshed since the request came in. */
  async publish(caller: Caller, inputs: readonly EventInput[]): Promise<PublishOutcome> {
    const userErrors: UserError[] = checkBatchSize(inputs.length, 'events');
    if (userErrors.length > 0) return { userErrors };

    const context = { caller, view: this.runtime.directory.view, rules: this.rules };
    const events: CheckedEvent[] = [];
    inputs.forEach((input, index) => {
      const checked = checkEvent(input, context);
      if (Array.isArray(checked)) userErrors.push(...under(['events', index], checked));
      else events.push(checked);
    });
    return userErrors.length > 0 ? { userErrors } : await this.publishChecked(events);
  }

  publishChecked(events: Request): Promise<PublishOutcome> {
    return this.groups.add(events);
  }

  private async commitGroup(requests: Request[]): Promise<(PublishOutcome | Promise<PublishOutcome>)[]> {
    try {
      return await this.commit(requests);
    } catch (error) {
      if (requests.length === 1 || isUnavailable(error)) throw error;
      // One request may be to blame, and must not fail the others.
      return requests.map(async (request) => (await this.commit([request]))[0]!);
    }
  }

  private async commit(requests: Request[]): Promise<PublishOutcome[]> {
    const { queue, recentEvents, metrics } = this.runtime;
    const { outcomes, placed, fanOut } = await this.commitAndHandOver(requests);
    for (const { event, size, freshDeliveries } of placed) {
      if (freshDeliveries > 0) recentEvents.add(event, size, freshDeliveries);
    }
    queue.wake(fanOut.woken);
    queue.scheduleRetries(fanOut.delayed);
    queue.announce(fanOut.changes);
    metrics.eventsPublished.inc(placed.length);
    return outcomes;
  }

  private async commitAndHandOver(requests: Request[]): Promise<Committed> {
    const { router, rules, runtime } = this;
    const { database, directory, clock } = runtime;
    const handover = this.beginHandover?.() ?? null;
    try {
      const [committed, revision] = await database.pipelinedTransactionThen((sql) => {
        // The transaction is repeated after a deadlock.
        handover?.cancel();
        return commitEvents(sql, requests, { router, view: directory.view, rules, clock, handover });
      }, readRevision);
      handover?.start(revision);
      return committed;
    } catch (error) {
      handover?.cancel();
      throw error;
    }
  }
}
