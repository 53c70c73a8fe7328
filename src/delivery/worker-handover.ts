import { SECOND } from '../model/clock.js';
import type { StoredEvent } from '../model/event.js';
import { isUnavailable } from '../model/fault.js';
import type { Handover, OfferedDelivery, StoredLease } from '../model/handover.js';
import { pause } from '../model/repeater.js';
import type { Subscription } from '../model/subscription.js';
import type { Runtime } from '../runtime.js';
import { type Claimable, returnLeases } from '../store/deliveries/claim-deliveries.js';
import { leaseEnd } from './claim.js';
import type { Dispatcher } from './dispatcher.js';

const NEVER_ATTEMPTED = { entityKey: null, attemptCount: 0, ladderStep: 0, retryAt: null };

interface Taken {
  claim: Claimable;
  event: StoredEvent;
  freeRoom: () => void;
}

export class WorkerHandover implements Handover {
  private readonly revision: number;
  private readonly taken: Taken[] = [];
  private latestLeaseEnd = 0;
  private end: (() => void) | null = null;

  constructor(
    private readonly runtime: Runtime,
    private readonly dispatcher: Dispatcher,
  ) {
    this.revision = runtime.directory.view.revision;
  }

  offer(
    { id, position, size }: OfferedDelivery,
    event: StoredEvent,
    subscription: Subscription,
  ): StoredLease | null {
    const freeRoom = this.dispatcher.reserve(subscription, size);
    if (!freeRoom) return null;
    // So that a stopping worker waits for the commit, and leaves no lease behind.
    if (!this.end) this.dispatcher.track(new Promise((resolve) => (this.end = resolve)));

    const { processId, clock } = this.runtime;
    const { revision } = this;
    const claim = {
      id,
      position,
      size,
      eventId: event.id,
      subscriptionId: subscription.id,
      revision,
      ...NEVER_ATTEMPTED,
    };
    this.taken.push({ claim, event, freeRoom });
    const leaseUntil = leaseEnd(subscription, clock());
    this.latestLeaseEnd = Math.max(this.latestLeaseEnd, leaseUntil);
    return { claimedBy: processId, leaseUntil };
  }

  start(revision: number): void {
    // After a change of the configuration, a claim goes by the new targets, grants and limits.
    if (revision !== this.revision) return this.cancel();
    for (const { claim, event } of this.takeAll()) this.dispatcher.start(claim, event);
  }

  cancel(): void {
    const claims = this.takeAll().map(({ claim }) => claim);
    if (claims.length > 0) this.dispatcher.track(this.leaveToClaims(claims, this.latestLeaseEnd));
  }

  private takeAll(): Taken[] {
    const taken = this.taken.splice(0);
    for (const { freeRoom } of taken) freeRoom();
    this.end?.();
    this.end = null;
    return taken;
  }

  /** A commit that went unanswered may have stored them, so this keeps trying for as long as they are leased. */
  private async leaveToClaims(claims: readonly Claimable[], until: number): Promise<void> {
    const { database, queue, clock, processId: workerId } = this.runtime;
    const ids = claims.map(({ id }) => id);
    for (;;) {
      try {
        await database.session((sql) => returnLeases(sql, ids, { workerId, until }));
        return queue.wake(new Set(claims.map(({ subscriptionId }) => subscriptionId)));
      } catch (error) {
        if (!isUnavailable(error) || clock() >= until || this.dispatcher.isStopping) throw error;
        await pause(SECOND);
      }
    }
  }
}
