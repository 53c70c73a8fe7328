import { SECOND } from '../model/clock.js';
import type { StoredEvent } from '../model/event.js';
import { pause } from '../model/repeater.js';
import type { Runtime } from '../runtime.js';
import type { Claimable } from '../store/deliveries/claim-deliveries.js';
import { reporter } from '../telemetry/report-error.js';
import { claim, type Want } from './claim.js';
import { Courier } from './courier.js';
import { GateKeeper } from './gate-keeper.js';
import { Lane } from './lane.js';
import type { Recorder } from './recorder.js';

const LANES_PER_CLAIM = 50;
/** Past either, a lane gets one call at a time, so nobody is shut out. */
const MAX_CALLS = 2000;
const MAX_BYTES = 48 * 1024 * 1024;

/** Claims for the lanes that have work and room, one claim at a time, and starts their calls. */
export class Dispatcher {
  private readonly lanes = new Map<string, Lane>();
  /** In the order of their turns. */
  private readonly waiting = new Set<Lane>();
  private readonly inFlight = new Set<Promise<void>>();
  private readonly stopping = new AbortController();
  private readonly courier: Courier;
  private readonly gates: GateKeeper;
  private readonly report: (error: unknown) => void;
  private claiming: Promise<void> | null = null;
  private bytes = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly recorder: Recorder,
  ) {
    this.courier = new Courier(runtime);
    this.report = reporter(runtime.logger, 'delivery');
    this.gates = new GateKeeper(runtime, {
      wake: (lane) => this.wake([lane.subscriptionId]),
      offer: (lane) => this.offer(lane),
    });
  }

  wake(subscriptionIds: Iterable<string>): void {
    for (const id of subscriptionIds) {
      const lane = this.lanes.get(id) ?? new Lane(id);
      this.lanes.set(id, lane);
      lane.hasWork = true;
      lane.wakes++;
      lane.usedAt = this.runtime.clock();
      this.offer(lane);
    }
  }

  forgetLanesIdleSince(time: number): void {
    for (const [id, lane] of this.lanes)
      if (lane.isIdle && lane.usedAt < time && !lane.gate) this.lanes.delete(id);
  }

  /** Lets the calls in flight end and records them, so that nothing is sent twice. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.claiming;
    await Promise.all(this.inFlight);
    await this.gates.stop();
  }

  private offer(lane: Lane): void {
    if (!lane.hasWork || this.stopping.signal.aborted) return;
    this.waiting.add(lane);
    this.claiming ??= this.claimWhileWaiting();
  }

  private async claimWhileWaiting(): Promise<void> {
    const { signal } = this.stopping;
    do {
      // Lets every call that ended in this turn of the event loop add its room.
      await new Promise(setImmediate);
      // Claiming again what could not be recorded would send it twice.
      if (this.recorder.isFailing) await pause(SECOND / 4, signal);
      else if (!signal.aborted) await this.claimOnce();
    } while (this.waiting.size > 0 && !signal.aborted);
    this.claiming = null;
  }

  private async claimOnce(): Promise<void> {
    const lanes: Lane[] = [];
    for (const lane of this.waiting) {
      this.waiting.delete(lane);
      if (lanes.push(lane) === LANES_PER_CLAIM) break;
    }
    const wakesBefore = new Map(lanes.map((lane) => [lane, lane.wakes]));

    try {
      const wants = await this.wantsOf(lanes);
      if (wants.length === 0) return;
      const { deliveries, drained } = await claim(this.runtime, wants);
      for (const lane of drained) if (lane.wakes === wakesBefore.get(lane)) lane.hasWork = false;
      for (const delivery of deliveries) this.start(delivery.claim, delivery.event);
      for (const { lane } of wants) this.offer(lane);
    } catch (error) {
      this.report(error);
      await pause(SECOND, this.stopping.signal);
      for (const lane of lanes) this.offer(lane);
    }
  }

  /** A lane without room is offered again when one of its calls ends. */
  private async wantsOf(lanes: readonly Lane[]): Promise<Want[]> {
    const { directory, clock } = this.runtime;
    if (lanes.some((lane) => !directory.view.subscriptions.has(lane.subscriptionId)))
      await directory.refresh();

    const wants: Want[] = [];
    let callsLeft = this.bytes < MAX_BYTES ? MAX_CALLS - this.inFlight.size : 0;
    for (const lane of lanes) {
      const subscription = directory.view.subscriptions.get(lane.subscriptionId);
      if (!subscription || !(await this.gates.admit(lane, subscription))) lane.hasWork = false;
      if (!subscription || !lane.hasWork) continue;
      const count = Math.min(
        lane.room(subscription.settings, clock()),
        Math.max(callsLeft, 1 - lane.calling),
      );
      if (count <= 0) continue;
      wants.push({ lane, subscription, count });
      callsLeft -= count;
    }
    return wants;
  }

  private start(claimed: Claimable, event: StoredEvent): void {
    const lane = this.lanes.get(claimed.subscriptionId)!;
    const flight: Promise<void> = this.callAndRecord(lane, claimed, event)
      // The lease runs out, and the delivery is claimed again.
      .catch(this.report)
      .then(() => {
        this.inFlight.delete(flight);
        this.offer(lane);
      });
    this.inFlight.add(flight);
  }

  private async callAndRecord(lane: Lane, claimed: Claimable, event: StoredEvent): Promise<void> {
    const { directory, clock, metrics } = this.runtime;
    const { settings } = directory.view.subscriptions.get(lane.subscriptionId)!;
    const count = (calls: number): void => {
      lane.calling += calls;
      lane.bytes += calls * claimed.size;
      this.bytes += calls * claimed.size;
      metrics.callsInFlight.inc(calls);
    };

    let outcome;
    count(1);
    try {
      const isProbe = lane.gate?.isOpen ?? false;
      const wait = lane.gate?.takeTurn(settings, clock()) ?? 0;
      if (wait > 0) await pause(wait);
      outcome = await this.courier.deliver(claimed, event, isProbe);
    } finally {
      count(-1);
    }
    if (outcome.attempt) lane.observe(outcome.attempt, settings, clock());

    lane.unrecorded++;
    this.offer(lane);
    try {
      await this.recorder.record(outcome);
    } finally {
      lane.unrecorded--;
    }
    // Its end may have released the entity's next delivery.
    if (claimed.entityKey !== null) this.wake([lane.subscriptionId]);
  }
}
