import { SECOND } from '../model/clock.js';
import type { StoredEvent } from '../model/event.js';
import { pause } from '../model/repeater.js';
import type { Subscription } from '../model/subscription.js';
import type { Runtime } from '../runtime.js';
import type { Claimable } from '../store/deliveries/claim-deliveries.js';
import { reporter } from '../telemetry/report-error.js';
import { claim, type Want } from './claim.js';
import { Courier } from './courier.js';
import { hasFlowControl } from './gate.js';
import { GateKeeper } from './gate-keeper.js';
import type { Lane } from './lane.js';
import { Lanes } from './lanes.js';
import type { Recorder } from './recorder.js';

const LANES_PER_CLAIM = 50;

/** Claims for the lanes that have work and room, one claim at a time, and starts their calls. */
export class Dispatcher {
  private readonly lanes: Lanes;
  /** In the order of their turns. */
  private readonly waiting = new Set<Lane>();
  private readonly inFlight = new Set<Promise<void>>();
  private readonly stopping = new AbortController();
  private readonly courier: Courier;
  private readonly gates: GateKeeper;
  private readonly report: (error: unknown) => void;
  private claiming: Promise<void> | null = null;

  constructor(
    private readonly runtime: Runtime,
    private readonly recorder: Recorder,
  ) {
    this.lanes = new Lanes(runtime.clock);
    this.courier = new Courier(runtime);
    this.report = reporter(runtime.logger, 'delivery');
    this.gates = new GateKeeper(runtime, {
      wake: (lane) => this.wake([lane.subscriptionId]),
      offer: (lane) => this.offer(lane),
    });
  }

  get isStopping(): boolean {
    return this.stopping.signal.aborted;
  }

  wake(subscriptionIds: Iterable<string>): void {
    for (const id of subscriptionIds) {
      const lane = this.lanes.use(id);
      lane.hasWork = true;
      lane.wakes++;
      this.offer(lane);
    }
  }

  /** Keeps room for a call, if one could start now without a claim. Returns the function that frees it. */
  reserve(subscription: Subscription, size: number): (() => void) | null {
    if (this.isStopping || this.recorder.isFailing || this.lanes.callsLeft <= 0) return null;
    const lane = this.lanes.use(subscription.id);
    if (lane.isBehind || lane.gate || hasFlowControl(subscription)) return null;
    if (lane.room(subscription.settings, lane.usedAt) <= 0) return null;
    const free = this.lanes.occupyForCall(lane, size);
    return () => {
      free();
      this.offer(lane);
    };
  }

  /** Call with a lease on the delivery, and room in its lane. */
  start(claimed: Claimable, event: StoredEvent): void {
    const lane = this.lanes.use(claimed.subscriptionId);
    this.track(this.callAndRecord(lane, claimed, event), () => this.offer(lane));
  }

  /** Has `stop` wait for work that holds leases. If it fails, they run out and the deliveries are claimed again. */
  track(work: Promise<void>, afterwards?: () => void): void {
    const flight: Promise<void> = work.catch(this.report).then(() => {
      this.inFlight.delete(flight);
      afterwards?.();
    });
    this.inFlight.add(flight);
  }

  forgetLanesIdleSince(time: number): void {
    this.lanes.forgetIdleSince(time);
  }

  /** Lets the calls in flight end and records them, so that nothing is sent twice. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.claiming;
    while (this.inFlight.size > 0) await Promise.all(this.inFlight);
    await this.gates.stop();
  }

  private offer(lane: Lane): void {
    if (!lane.hasWork || this.isStopping) return;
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
      for (const { lane } of wants) {
        lane.leasing = 0;
        lane.isBehind = !drained.has(lane);
        this.offer(lane);
      }
    } catch (error) {
      this.report(error);
      await pause(SECOND, this.stopping.signal);
      for (const lane of lanes) {
        lane.leasing = 0;
        this.offer(lane);
      }
    }
  }

  /** A lane without room is offered again when one of its calls ends. */
  private async wantsOf(lanes: readonly Lane[]): Promise<Want[]> {
    const { directory, clock } = this.runtime;
    if (lanes.some((lane) => !directory.view.subscriptions.has(lane.subscriptionId)))
      await directory.refresh();

    const wants: Want[] = [];
    let { callsLeft } = this.lanes;
    for (const lane of lanes) {
      const subscription = directory.view.subscriptions.get(lane.subscriptionId);
      if (!subscription || !(await this.gates.admit(lane, subscription))) lane.hasWork = false;
      if (!subscription || !lane.hasWork) continue;
      const count = Math.min(
        lane.room(subscription.settings, clock()),
        Math.max(callsLeft, 1 - lane.calling),
      );
      lane.isBehind ||= count <= 0;
      if (count <= 0) continue;
      wants.push({ lane, subscription, count });
      callsLeft -= count;
    }
    return wants;
  }

  private async callAndRecord(lane: Lane, claimed: Claimable, event: StoredEvent): Promise<void> {
    const { directory, clock, metrics } = this.runtime;
    const { settings } = directory.view.subscriptions.get(lane.subscriptionId)!;

    let outcome;
    const free = this.lanes.occupyForCall(lane, claimed.size);
    metrics.callsInFlight.inc();
    try {
      const circuitOpenedAt = lane.gate?.openedAt ?? null;
      const wait = lane.gate?.takeTurn(settings, clock()) ?? 0;
      if (wait > 0) await pause(wait);
      outcome = await this.courier.deliver(claimed, event, circuitOpenedAt);
    } finally {
      free();
      metrics.callsInFlight.dec();
    }
    if (outcome.attempt) lane.observe(outcome.attempt, settings, clock());

    const freeOutcome = this.lanes.occupyForOutcome(lane);
    this.offer(lane);
    try {
      await this.recorder.record(outcome);
    } finally {
      freeOutcome();
    }
    // Its end may have released the entity's next delivery.
    if (claimed.entityKey !== null) this.wake([lane.subscriptionId]);
  }
}
