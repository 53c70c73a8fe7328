import { Batcher } from '../model/batcher.js';
import { SECOND } from '../model/clock.js';
import { State, type WaitingRetry } from '../model/delivery.js';
import { isUnavailable } from '../model/fault.js';
import { pause } from '../model/repeater.js';
import type { Runtime } from '../runtime.js';
import { recordOutcomes } from '../store/deliveries/record-outcomes.js';
import { reporter } from '../telemetry/report-error.js';
import { autoDisable, findDeadReceivers } from './auto-disable.js';
import type { Outcome } from './courier.js';
import { hasFlowControl } from './gate.js';
import type { Observer } from './observer.js';

/** How long a stopping process keeps trying to reach the database. */
const PATIENCE_WHEN_STOPPING = 10 * SECOND;

/** After a commit this small, a short rest lets the next gather more, and leaves the time to publishing. */
const FEW_OUTCOMES = 16;
const REST_MS = 15;

/** Commits outcomes in batches. Through a database outage it keeps them, because their calls have been made. */
export class Recorder {
  isFailing = false;
  private givesUpAt = Infinity;
  private readonly batches = new Batcher<Outcome>((outcomes) => this.commitPatiently(outcomes), {
    count: 1000,
  });

  constructor(
    private readonly runtime: Runtime,
    private readonly observer: Observer,
  ) {}

  record(outcome: Outcome): Promise<void> {
    return this.batches.add(outcome);
  }

  beginStopping(): void {
    this.givesUpAt = this.runtime.clock() + PATIENCE_WHEN_STOPPING;
  }

  private async commitPatiently(outcomes: Outcome[]): Promise<void> {
    for (;;) {
      try {
        await this.commit(outcomes);
        this.isFailing = false;
        if (outcomes.length < FEW_OUTCOMES && !outcomes.some(holdsOthersUp)) await pause(REST_MS);
        return;
      } catch (error) {
        this.isFailing = isUnavailable(error) && this.runtime.clock() < this.givesUpAt;
        if (!this.isFailing) throw error;
        reporter(this.runtime.logger, 'recording')(error);
        await pause(SECOND);
      }
    }
  }

  private async commit(outcomes: Outcome[]): Promise<void> {
    const { database, queue, clock, processId } = this.runtime;
    await this.applyLateChanges(outcomes);
    const { recorded, dead } = await database.pipelinedTransaction(async (sql) => {
      const recorded = await recordOutcomes(sql, outcomes, { workerId: processId, now: clock() });
      return { recorded, dead: await findDeadReceivers(sql, recorded) };
    });

    // For all of them: an earlier try may have committed without being told so.
    queue.scheduleRetries(outcomes.flatMap(retryOf));
    queue.announce(recorded);
    this.observer.observe(recorded);
    for (const receiver of dead) await autoDisable(this.runtime, receiver);
  }

  /** A subscription or grant that changed during the call could not reach a delivery that was leased. */
  private async applyLateChanges(outcomes: readonly Outcome[]): Promise<void> {
    const { directory, clock } = this.runtime;
    const failures = outcomes.filter(({ attempt }) => attempt?.succeeded === false);
    if (failures.length > 0) await directory.refresh();
    for (const outcome of failures) {
      const halt = directory.view.haltFor(outcome, clock());
      if (halt && halt.state !== outcome.next.state) outcome.next = halt;
    }
  }
}

/** Until it is recorded, its entity's next delivery or a small limit on calls may be waiting for it. */
function holdsOthersUp({ entityKey, subscription }: Outcome): boolean {
  return entityKey !== null || hasFlowControl(subscription);
}

function retryOf({ id, subscriptionId, attempt, next }: Outcome): WaitingRetry[] {
  if (next.state !== State.ON_LADDER || attempt === null) return [];
  return [{ deliveryId: id, subscriptionId, attempt: attempt.number + 1, dueAt: next.retryAt }];
}
