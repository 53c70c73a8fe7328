import type { Attempt } from '../model/attempt.js';
import { MINUTE, SECOND } from '../model/clock.js';
import { State, STATUS_OF_STATE } from '../model/delivery.js';
import { timeOfId } from '../model/ids.js';
import type { Runtime } from '../runtime.js';
import type { StatisticsRow } from '../store/entities/statistics.entity.js';
import { addStatistics, addTally, emptyTally, EVERYTHING, type Tally } from '../store/statistics.js';
import type { Outcome } from './courier.js';

/** Turns recorded attempts into log lines, metrics and statistics. */
export class Observer {
  /** By scope and minute. A crash loses at most what has gathered here since the last flush. */
  private unsaved = new Map<string, StatisticsRow>();

  constructor(private readonly runtime: Runtime) {}

  observe(outcomes: readonly Outcome[]): void {
    const { metrics, clock } = this.runtime;
    const minute = Math.floor(clock() / MINUTE) * MINUTE;
    const tallies = new Map<Outcome['subscription'], Tally>();
    for (const outcome of outcomes) {
      const { attempt, subscription, next } = outcome;
      if (attempt === null) continue;
      this.log(outcome, attempt);
      metrics.attemptSeconds.observe(attempt.durationMs / SECOND);
      if (attempt.number === 1) {
        metrics.latencySeconds.observe(
          (attempt.startedAt + attempt.durationMs - timeOfId(outcome.id)) / SECOND,
        );
      }
      const tally = {
        succeeded: Number(attempt.succeeded),
        failedAttempts: Number(!attempt.succeeded),
        failed: Number(next.state === State.FAILED),
        totalDurationMs: attempt.durationMs,
        maxDurationMs: attempt.durationMs,
      };
      tallies.set(subscription, addTally(tally, tallies.get(subscription) ?? emptyTally()));
    }

    for (const [{ id, integrationId }, tally] of tallies) {
      metrics.attempts.inc({ outcome: 'succeeded' }, tally.succeeded);
      metrics.attempts.inc({ outcome: 'retrying' }, tally.failedAttempts - tally.failed);
      metrics.attempts.inc({ outcome: 'failed' }, tally.failed);
      for (const scope of [id, integrationId, EVERYTHING]) this.gather({ scope, minute, ...tally });
    }
  }

  async flush(): Promise<void> {
    const rows = [...this.unsaved.values()];
    if (rows.length === 0) return;
    this.unsaved = new Map();
    try {
      await this.runtime.database.transaction((sql) => addStatistics(sql, rows));
    } catch (error) {
      for (const row of rows) this.gather(row);
      throw error;
    }
  }

  private gather(row: StatisticsRow): void {
    const key = `${row.scope} ${row.minute}`;
    const sum = this.unsaved.get(key);
    if (sum) addTally(sum, row);
    else this.unsaved.set(key, row);
  }

  private log(outcome: Outcome, attempt: Attempt): void {
    const { logger } = this.runtime;
    const level = attempt.succeeded ? 'debug' : 'info';
    if (!logger.isLevelEnabled(level)) return;
    const { id: deliveryId, eventId, subscriptionId, integrationId, tenant, eventType, next } = outcome;
    const { number, durationMs, responseStatus, error } = attempt;
    const status = STATUS_OF_STATE[next.state];
    logger[level](
      {
        deliveryId,
        eventId,
        subscriptionId,
        integrationId,
        tenant,
        eventType,
        attempt: number,
        durationMs,
        responseStatus,
        error,
        status,
      },
      'attempt',
    );
  }
}
