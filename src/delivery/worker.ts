import { MINUTE, SECOND } from '../model/clock.js';
import type { WaitingRetry } from '../model/delivery.js';
import type { Handover } from '../model/handover.js';
import { Repeater } from '../model/repeater.js';
import type { Runtime } from '../runtime.js';
import { subscriptionsWithReadyDeliveries } from '../store/deliveries/claim-deliveries.js';
import { findRetries, markRetriesDue } from '../store/deliveries/retries.js';
import { openCircuits, resetCircuit } from '../store/lanes.js';
import { reporter } from '../telemetry/report-error.js';
import { Dispatcher } from './dispatcher.js';
import { Observer } from './observer.js';
import { Recorder } from './recorder.js';
import { WorkerHandover } from './worker-handover.js';

const SWEEP_INTERVAL = 2 * SECOND;
/** A retry this late counts as lost by the broker. */
const OVERDUE_AFTER = 20 * SECOND;
const RETRIES_PER_SWEEP = 1000;

/** The sending half of a gateway. It acts on the queue's messages, and sweeps for what no message announced. */
export class Worker {
  private readonly observer: Observer;
  private readonly recorder: Recorder;
  private readonly dispatcher: Dispatcher;
  private readonly repeaters: Repeater[];

  constructor(private readonly runtime: Runtime) {
    this.observer = new Observer(runtime);
    this.recorder = new Recorder(runtime, this.observer);
    this.dispatcher = new Dispatcher(runtime, this.recorder);
    runtime.queue.consume({
      wake: (ids) => this.dispatcher.wake(ids),
      retriesDue: (due) => this.release(due),
    });
    this.repeaters = [
      new Repeater(() => this.sweep(), SWEEP_INTERVAL, reporter(runtime.logger, 'sweep')),
      new Repeater(() => this.observer.flush(), SECOND, reporter(runtime.logger, 'statistics')),
    ];
  }

  beginHandover(): Handover {
    return new WorkerHandover(this.runtime, this.dispatcher);
  }

  async stop(): Promise<void> {
    this.recorder.beginStopping();
    await Promise.all([
      this.dispatcher.stop(),
      this.runtime.queue.stopConsuming(),
      ...this.repeaters.map((each) => each.stop()),
    ]);
    await this.observer.flush().catch(reporter(this.runtime.logger, 'statistics'));
  }

  private async release(retries: readonly WaitingRetry[]): Promise<void> {
    if (retries.length === 0) return;
    const { database, clock } = this.runtime;
    await database.session((sql) =>
      markRetriesDue(
        sql,
        retries.map(({ deliveryId }) => deliveryId),
        clock(),
      ),
    );
    this.dispatcher.wake(new Set(retries.map(({ subscriptionId }) => subscriptionId)));
  }

  /** Sends no message, so an ordinary backlog multiplies nothing. Resolves to true while retries are overdue. */
  private async sweep(): Promise<boolean> {
    const { database, clock, logger } = this.runtime;
    this.dispatcher.forgetLanesIdleSince(clock() - MINUTE);
    this.dispatcher.wake(await database.session(subscriptionsWithReadyDeliveries));
    await this.tendOpenCircuits();

    const overdue = await database.session((sql) =>
      findRetries(sql, clock() - OVERDUE_AFTER, RETRIES_PER_SWEEP),
    );
    if (overdue.length > 0)
      logger.warn({ count: overdue.length }, 'retries overdue; taken from the database');
    await this.release(overdue);
    return overdue.length === RETRIES_PER_SWEEP;
  }

  private async tendOpenCircuits(): Promise<void> {
    const { database, directory } = this.runtime;
    const circuits = await database.session(openCircuits);
    if (circuits.size > 0) await directory.refresh();
    for (const id of circuits.keys()) {
      const subscription = directory.view.subscriptions.get(id)!;
      if (subscription.status !== 'ACTIVE' || !subscription.settings.circuitBreaker) {
        await database.session((sql) => resetCircuit(sql, id));
      }
      this.dispatcher.wake([id]);
    }
  }
}
