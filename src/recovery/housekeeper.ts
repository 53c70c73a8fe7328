import { SECOND } from '../model/clock.js';
import { type RepeatedTask, Repeater } from '../model/repeater.js';
import type { Runtime } from '../runtime.js';
import { holdLease, releaseLeases } from '../store/leases.js';
import { reporter } from '../telemetry/report-error.js';

const LEASE_DURATION = 6 * SECOND;

export interface Chore {
  name: string;
  run: RepeatedTask;
  pauseMs: number;
}

/** Runs chores on one process at a time. That only saves work: each is safe when two overlap. */
export class Housekeeper {
  private onDutyUntil = 0;
  private readonly repeaters: Repeater[];

  constructor(
    private readonly runtime: Runtime,
    chores: readonly Chore[],
  ) {
    const { logger, clock } = runtime;
    this.repeaters = [
      new Repeater(() => this.renewLease(), SECOND, reporter(logger, 'housekeeping')),
      ...chores.map(
        ({ name, run, pauseMs }) =>
          new Repeater(
            async () => clock() < this.onDutyUntil && (await run()),
            pauseMs,
            reporter(logger, name),
          ),
      ),
    ];
  }

  async stop(): Promise<void> {
    const { database, processId, logger } = this.runtime;
    await Promise.all(this.repeaters.map((repeater) => repeater.stop()));
    await database.session((sql) => releaseLeases(sql, processId)).catch(reporter(logger, 'housekeeping'));
  }

  private async renewLease(): Promise<void> {
    const { database, clock, processId } = this.runtime;
    const request = { name: 'housekeeping', holder: processId, now: clock(), durationMs: LEASE_DURATION };
    const isHeld = await database.session((sql) => holdLease(sql, request));
    this.onDutyUntil = isHeld ? request.now + LEASE_DURATION : 0;
  }
}
