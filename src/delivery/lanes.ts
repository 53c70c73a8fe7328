import type { Clock } from '../model/clock.js';
import { Lane } from './lane.js';

/** Past either, a lane gets one call at a time, so nobody is shut out. */
const MAX_CALLS = 2000;
const MAX_BYTES = 48 * 1024 * 1024;

/** This process's lanes, and the room that they share. */
export class Lanes {
  private readonly bySubscription = new Map<string, Lane>();
  private calling = 0;
  private unrecorded = 0;
  private bytes = 0;

  constructor(private readonly clock: Clock) {}

  get callsLeft(): number {
    return this.bytes < MAX_BYTES ? MAX_CALLS - this.calling - this.unrecorded : 0;
  }

  use(subscriptionId: string): Lane {
    const lane = this.bySubscription.get(subscriptionId) ?? new Lane(subscriptionId);
    this.bySubscription.set(subscriptionId, lane);
    lane.usedAt = this.clock();
    return lane;
  }

  forgetIdleSince(time: number): void {
    for (const [id, lane] of this.bySubscription)
      if (lane.isIdle && lane.usedAt < time && !lane.gate) this.bySubscription.delete(id);
  }

  /** Takes room for a call. Returns the function that frees it. */
  occupyForCall(lane: Lane, size: number): () => void {
    const count = (calls: number): void => {
      lane.calling += calls;
      lane.bytes += calls * size;
      this.calling += calls;
      this.bytes += calls * size;
    };
    count(1);
    return () => count(-1);
  }

  /** Takes room for an outcome that waits for its commit. Returns the function that frees it. */
  occupyForOutcome(lane: Lane): () => void {
    const count = (outcomes: number): void => {
      lane.unrecorded += outcomes;
      this.unrecorded += outcomes;
    };
    count(1);
    return () => count(-1);
  }
}
