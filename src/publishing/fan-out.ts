import { isInForce } from '../model/access.js';
import { chunks } from '../model/chunks.js';
import { SECOND } from '../model/clock.js';
import { type DeliveryChange, type Halt, State, type WaitingRetry } from '../model/delivery.js';
import { passesFilter } from '../model/event-filter.js';
import type { StoredEvent } from '../model/event.js';
import { parseExact } from '../model/exact-json.js';
import type { Handover } from '../model/handover.js';
import { newId } from '../model/ids.js';
import { lazy } from '../model/lazy.js';
import type { Subscription } from '../model/subscription.js';
import type { Sql } from '../store/database/sql.js';
import { insertDeliveries, type NewDelivery } from '../store/deliveries/insert-deliveries.js';
import { HALTS } from '../store/directory/directory-view.js';
import { type Loss, recordLosses } from '../store/failed-store/losses.js';
import { coalesce } from './coalesce.js';
import { entityKeyOf } from './entity-key.js';
import type { Router } from './router.js';

const ROWS_PER_INSERT = 1000;
const MAX_ANNOUNCED = 2000;
const LOOP: Halt = {
  state: State.FAILED,
  reason: 'Loop guard: integrations keep rewriting this entity. Mend what makes them, then redeliver.',
};

export interface PlacedEvent {
  event: StoredEvent;
  position: number;
  size: number;
  /** Set by the fan-out: how many of its deliveries are ready to be claimed. */
  freshDeliveries: number;
}

/** Writes the deliveries of one transaction's events, and keeps what the queue must hear after the commit. */
export class FanOut {
  readonly woken = new Set<string>();
  readonly delayed: WaitingRetry[] = [];
  readonly changes: DeliveryChange[] = [];
  private readonly losses = new Map<string, Loss>();

  constructor(
    private readonly router: Router,
    private readonly loops: ReadonlyMap<StoredEvent, ReadonlySet<string>>,
    private readonly now: number,
    private readonly handover: Handover | null,
  ) {}

  /** In chunks, because a large batch with a wide fan-out would not fit into memory as rows. */
  async write(sql: Sql, events: readonly PlacedEvent[]): Promise<void> {
    for (const deliveries of chunks(this.deliveriesOf(events), { count: ROWS_PER_INSERT })) {
      await coalesce(sql, deliveries, this.now);
      await insertDeliveries(sql, deliveries, this.now);
      for (const delivery of deliveries) this.note(delivery);
    }
    await recordLosses(sql, this.losses.values(), this.now);
  }

  private *deliveriesOf(events: readonly PlacedEvent[]): Generator<NewDelivery> {
    for (const placed of events) {
      const { event } = placed;
      const values = {
        data: lazy(() => parseExact(event.dataJson!)),
        previousAttributes: lazy(() => parseExact(event.previousAttributesJson!)),
      };
      for (const { subscription, grant } of this.router.routesOf(event)) {
        const { skipOwnChanges, filter } = subscription.settings;
        if (!isInForce(grant, this.now)) continue;
        if (skipOwnChanges && event.actor?.integrationId === subscription.integrationId) continue;
        if (filter && !passesFilter(filter, event, values)) continue;
        if (subscription.status === 'DISABLED') this.noteLoss(placed, subscription);
        else yield this.deliveryOf(placed, subscription);
      }
    }
  }

  private deliveryOf(placed: PlacedEvent, subscription: Subscription): NewDelivery {
    const { id: subscriptionId, integrationId, status, settings } = subscription;
    const { event, position, size } = placed;
    const { entity } = event;
    const isLooping = this.loops.get(event)?.has(integrationId);
    const halt = status === 'AUTO_DISABLED' ? HALTS.AUTO_DISABLED : isLooping ? LOOP : null;
    // A late event has no version, and must not stand for one that changed the state.
    const delaySeconds =
      !halt && entity?.change === 'UPDATE' && entity.version !== null ? settings.coalesceSeconds : null;
    const state = halt?.state ?? (delaySeconds ? State.DELAYED : State.FRESH);
    const delivery: NewDelivery = {
      id: newId(this.now),
      eventId: event.id,
      subscriptionId,
      integrationId,
      tenant: event.tenant,
      eventType: event.type,
      entityType: entity?.type ?? null,
      entityKey: entity && (settings.ordered || delaySeconds) ? entityKeyOf(event, subscriptionId) : null,
      position,
      size,
      state,
      reason: halt?.reason ?? null,
      retryAt: delaySeconds ? this.now + delaySeconds * SECOND : null,
      lease: null,
    };
    if (state !== State.FRESH) return delivery;
    // One with a key may have to wait for an earlier delivery of its entity, which a claim finds out.
    if (this.handover && delivery.entityKey === null)
      delivery.lease = this.handover.offer(delivery, event, subscription);
    if (!delivery.lease) placed.freshDeliveries++;
    return delivery;
  }

  private note({ id, subscriptionId, integrationId, state, retryAt, lease }: NewDelivery): void {
    if ((state === State.FRESH && !lease) || state === State.DELAYED) this.woken.add(subscriptionId);
    if (retryAt !== null) this.delayed.push({ deliveryId: id, subscriptionId, attempt: 1, dueAt: retryAt });
    if (this.changes.length < MAX_ANNOUNCED) this.changes.push({ id, integrationId });
  }

  private noteLoss(
    { event: { tenant, entity }, position }: PlacedEvent,
    { integrationId }: Subscription,
  ): void {
    const entityType = entity?.type ?? null;
    this.losses.set(`${integrationId} ${tenant} ${entityType ?? ''}`, {
      integrationId,
      tenant,
      entityType,
      position,
      wasDiscarded: false,
    });
  }
}
