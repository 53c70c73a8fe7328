import { Repeater } from '../model/repeater.js';
import type { Subscription } from '../model/subscription.js';
import type { Runtime } from '../runtime.js';
import { findClaimable } from '../store/deliveries/claim-deliveries.js';
import { reporter } from '../telemetry/report-error.js';
import { leaseEnd } from './claim.js';
import { Gate, hasFlowControl } from './gate.js';
import type { Lane } from './lane.js';

const TICK_MS = 50;
const TICKS_PER_LOOK = 5;

export interface LaneSignals {
  /** The store may have new work. */
  wake: (lane: Lane) => void;
  /** The lane may have new room. */
  offer: (lane: Lane) => void;
}

/** Takes, tends and gives up the lanes that have flow control. */
export class GateKeeper {
  private readonly held = new Set<Lane>();
  private readonly releasing = new Set<Lane>();
  private readonly ticker: Repeater;
  private readonly report: (error: unknown) => void;
  private ticks = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly signals: LaneSignals,
  ) {
    this.report = reporter(runtime.logger, 'flow control');
    this.ticker = new Repeater(() => this.tick(), TICK_MS, this.report);
  }

  /** False if the lane is another worker's, who then finds the work by itself. */
  async admit(lane: Lane, subscription: Subscription): Promise<boolean> {
    if (!subscription.settings.circuitBreaker || !hasFlowControl(subscription))
      lane.gate?.closeCircuit(this.runtime.clock());
    if (!hasFlowControl(subscription)) return true;
    if (this.releasing.has(lane)) return false;

    const gate = lane.gate ?? new Gate(this.runtime, subscription.id);
    const isHeld = await gate.hold(leaseEnd(subscription, this.runtime.clock()));
    lane.gate = isHeld ? gate : null;
    if (isHeld) this.held.add(lane);
    else this.held.delete(lane);
    return isHeld;
  }

  async stop(): Promise<void> {
    await this.ticker.stop();
    await Promise.all([...this.held].map((lane) => lane.gate!.release().catch(this.report)));
  }

  private async tick(): Promise<void> {
    // Wake-ups for a held lane may have gone to other workers.
    const isTimeToLook = ++this.ticks % TICKS_PER_LOOK === 0;
    for (const lane of [...this.held]) {
      await lane.gate?.saveCircuit();
      if (lane.isIdle && lane.gate?.isAtRest(this.runtime.clock())) await this.release(lane, lane.gate);
      else if (isTimeToLook) this.signals.wake(lane);
      else this.signals.offer(lane);
    }
  }

  private async release(lane: Lane, gate: Gate): Promise<void> {
    this.releasing.add(lane);
    this.held.delete(lane);
    lane.gate = null;
    try {
      await gate.release();
    } finally {
      this.releasing.delete(lane);
    }
    // Whoever was turned away just before the release has not come back.
    const { database, clock } = this.runtime;
    const demand = { subscriptionId: lane.subscriptionId, count: 1 };
    const ready = await database.session((sql) => findClaimable(sql, [demand], clock()));
    if (ready.length > 0) this.signals.wake(lane);
  }
}
