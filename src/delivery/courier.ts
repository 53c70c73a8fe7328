import { MINUTE } from '../model/clock.js';
import { type NextStep, State } from '../model/delivery.js';
import { type EventScope, scopeOf, type StoredEvent } from '../model/event.js';
import { memoize } from '../model/lazy.js';
import type { Subscription } from '../model/subscription.js';
import type { Runtime } from '../runtime.js';
import type { Claimable } from '../store/deliveries/claim-deliveries.js';
import type { DeliveryOutcome } from '../store/deliveries/record-outcomes.js';
import { withCredentials } from '../store/credentials.js';
import { decide } from './decide.js';
import { findsReceiverDead } from './gate.js';

export interface Outcome extends DeliveryOutcome, EventScope {
  eventId: string;
  /** As it was when the call was made. */
  subscription: Subscription;
  /** Set for a probe that failed: when the circuit opened. */
  deadSince: number | null;
}

/** Takes one claimed delivery to its receiver. */
export class Courier {
  private readonly targetOf = memoize((subscription: Subscription) =>
    withCredentials(this.runtime.vault, subscription),
  );

  constructor(private readonly runtime: Runtime) {}

  /** While the circuit is open, the call is a probe. */
  async deliver(claim: Claimable, event: StoredEvent, circuitOpenedAt: number | null): Promise<Outcome> {
    const { directory, sender, clock } = this.runtime;
    const { id, subscriptionId, entityKey, position, eventId, ladderStep } = claim;
    const subscription = directory.view.subscriptions.get(subscriptionId)!;
    const { integrationId, settings } = subscription;
    const { tenant, eventType, entityType } = scopeOf(event);
    const outcome = (
      attempt: Outcome['attempt'],
      next: NextStep,
      deadSince: number | null = null,
    ): Outcome => ({
      id,
      subscriptionId,
      integrationId,
      entityKey,
      position,
      eventId,
      tenant,
      eventType,
      entityType,
      subscription,
      attempt,
      next,
      deadSince,
    });

    const halt = directory.view.haltFor({ subscriptionId, tenant, eventType, entityType }, clock());
    if (halt) return outcome(null, halt);

    const target = await this.targetOf(subscription);
    const result = await sender.send(target, { event, deliveryId: id, earlierAttempts: claim.attemptCount });
    const attempt = Object.assign(result, { number: claim.attemptCount + 1 });
    if (circuitOpenedAt !== null && findsReceiverDead(result)) {
      // A probe is the gateway's question, so it costs the delivery nothing. The wait lets another one probe next.
      const retryAt = claim.retryAt ?? clock() + MINUTE;
      return outcome(attempt, { state: State.ON_LADDER, retryAt, usesRung: false }, circuitOpenedAt);
    }
    const situation = { settings, ladderStep, dueAt: claim.retryAt, now: clock(), random: Math.random() };
    return outcome(attempt, decide(result, situation));
  }
}
