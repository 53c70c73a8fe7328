/**
 * Flow control. A subscription that has any is served by one worker at a time, under a lease on its lane row,
 * so limits that this process keeps in memory hold for the installation. A waiting delivery is simply not
 * claimed, and so uses no attempt.
 */
import type { AttemptResult } from '../model/attempt.js';
import { HOUR, SECOND } from '../model/clock.js';
import { State } from '../model/delivery.js';
import { newId } from '../model/ids.js';
import type { Subscription, SubscriptionSettings } from '../model/subscription.js';
import type { Runtime } from '../runtime.js';
import { insertBulkJobs } from '../store/bulk-jobs.js';
import { type Circuit, holdLane, saveLane } from '../store/lanes.js';

const FAILURES_TO_OPEN = 5;
const PROBE_INTERVAL = 5 * SECOND;
/** With nothing to probe with for this long, what is known of the receiver is out of date. */
const LONGEST_WITHOUT_PROBE = HOUR;
/** How far ahead paced calls are claimed. */
const PACING_HORIZON_MS = 100;
/** A lane is taken for this much longer than needed, so that not every claim renews it. */
const RENEWAL_SLACK = 5 * SECOND;

export function hasFlowControl({ status, settings }: Subscription): boolean {
  return (
    status === 'ACTIVE' &&
    Boolean(settings.maxConcurrency ?? settings.rateLimitPerSecond ?? settings.circuitBreaker)
  );
}

/** Any other answer comes from a receiver that is alive, and may concern one delivery alone. */
export function findsReceiverDead({ responseStatus: status }: AttemptResult): boolean {
  return status === null || status === 408 || status === 429 || status >= 500;
}

export class Gate {
  /** The delivery that was the last probe. */
  probedId = '';
  private heldUntil = 0;
  private circuit: Circuit = { failures: 0, openedAt: null };
  private savedAsOpen = false;
  private nextCallAt = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly subscriptionId: string,
  ) {}

  get isOpen(): boolean {
    return this.circuit.openedAt !== null;
  }

  get openedAt(): number | null {
    return this.circuit.openedAt;
  }

  /** Whether the next worker could start at once without breaking a limit. */
  isAtRest(now: number): boolean {
    return !this.isOpen && now >= this.nextCallAt;
  }

  /** Makes sure of the lane until the given time. False if another worker has it. */
  async hold(neededUntil: number): Promise<boolean> {
    if (this.heldUntil >= neededUntil) return true;
    const { database, clock, processId } = this.runtime;
    const lease = { workerId: processId, now: clock(), until: neededUntil + RENEWAL_SLACK };
    const stored = await database.session((sql) => holdLane(sql, this.subscriptionId, lease));
    if (stored && this.heldUntil <= lease.now)
      [this.circuit, this.savedAsOpen] = [stored, stored.openedAt !== null];
    this.heldUntil = stored ? lease.until : 0;
    return stored !== null;
  }

  /** How many more calls may be claimed now. */
  room({ rateLimitPerSecond: rate }: SubscriptionSettings, calling: number, now: number): number {
    if (this.isOpen) return calling === 0 && now >= this.nextCallAt ? 1 : 0;
    if (!rate) return Infinity;
    return Math.floor(((now + PACING_HORIZON_MS - Math.max(now, this.nextCallAt)) * rate) / SECOND) + 1;
  }

  /** Reserves a call's turn, and returns how long it must wait for it. Paced calls are evenly spaced. */
  takeTurn({ rateLimitPerSecond: rate }: SubscriptionSettings, now: number): number {
    const turn = Math.max(now, this.nextCallAt);
    this.nextCallAt = turn + (rate ? SECOND / rate : 0);
    return turn - now;
  }

  observe(attempt: AttemptResult, { circuitBreaker }: SubscriptionSettings, now: number): void {
    if (!circuitBreaker || !findsReceiverDead(attempt)) return this.closeCircuit(now);
    if (++this.circuit.failures >= FAILURES_TO_OPEN) this.circuit.openedAt ??= now;
    if (this.isOpen) this.nextCallAt = now + PROBE_INTERVAL;
  }

  noteNothingToProbe(now: number): void {
    const lastProbeAt = Math.max(this.openedAt ?? now, this.nextCallAt);
    if (now - lastProbeAt > LONGEST_WITHOUT_PROBE) this.closeCircuit(now);
  }

  closeCircuit(now: number): void {
    if (this.isOpen) this.nextCallAt = now;
    this.circuit = { failures: 0, openedAt: null };
  }

  /** Stores an opening or a closing. A closing brings forward what waits on the ladder, in the same commit. */
  async saveCircuit(): Promise<void> {
    if (this.isOpen !== this.savedAsOpen) await this.save(this.heldUntil);
  }

  async release(): Promise<void> {
    await this.save(0);
    this.heldUntil = 0;
  }

  private async save(expiresAt: number): Promise<void> {
    const { database, clock, processId, logger } = this.runtime;
    const { subscriptionId, isOpen } = this;
    const lane = { subscriptionId, holder: processId, expiresAt, ...this.circuit };
    await database.transaction(async (sql) => {
      await saveLane(sql, lane);
      if (isOpen || !this.savedAsOpen) return;
      const task = { kind: 'bringForward', requestedAt: clock() } as const;
      await insertBulkJobs(sql, [
        { id: newId(clock()), subscriptionId, task, remainingStates: [State.ON_LADDER], afterId: '' },
      ]);
    });
    if (isOpen !== this.savedAsOpen)
      logger.warn({ subscriptionId }, isOpen ? 'circuit opened' : 'circuit closed');
    this.savedAsOpen = isOpen;
  }
}
