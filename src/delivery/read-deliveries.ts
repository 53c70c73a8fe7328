import { type Caller, integrationScope, mayManage } from '../model/access.js';
import { type Delivery, DELIVERY_STATUSES, type DeliveryStatus, statesOf } from '../model/delivery.js';
import { type EventScope, scopeOf, type StoredEvent } from '../model/event.js';
import { isId, timeOfId } from '../model/ids.js';
import { lastSeenKey, type Page, pageOf, type PageRequest } from '../model/page.js';
import { type DeliveryCriteria, findDeliveries } from '../store/deliveries/find-deliveries.js';
import { findEvents } from '../store/events.js';
import type { Store } from '../store/store.js';
import { searchDeliveries } from './search-deliveries.js';

export interface DeliveryFilter extends Omit<DeliveryCriteria, 'states' | 'subscriptionId'> {
  webhookSubscriptionId?: string | null;
  status?: readonly DeliveryStatus[] | null;
}

/** A filter, limited to what the caller may see. */
export function criteriaOf(caller: Caller, filter: DeliveryFilter): DeliveryCriteria {
  return {
    ...filter,
    integrationId: integrationScope(caller, filter.integrationId),
    subscriptionId: filter.webhookSubscriptionId,
    states: statesOf(filter.status ?? DELIVERY_STATUSES),
  };
}

export function meetsCriteria(delivery: Delivery, criteria: DeliveryCriteria): boolean {
  const fields = ['integrationId', 'subscriptionId', 'eventId', 'tenant', 'eventType'] as const;
  return (
    criteria.states.includes(delivery.state) &&
    fields.every((field) => delivery[field] === (criteria[field] ?? delivery[field])) &&
    timeOfId(delivery.id) >= (criteria.since ?? -Infinity) &&
    timeOfId(delivery.id) < (criteria.until ?? Infinity)
  );
}

export async function pageOfDeliveries(
  store: Store,
  caller: Caller,
  filter: DeliveryFilter,
  page: PageRequest,
): Promise<Page<Delivery>> {
  const criteria = criteriaOf(caller, filter);
  const window = { beforeId: lastSeenKey(page, isId), limit: page.first + 1 };
  // Text that is no id names nothing, and MySQL would refuse to compare some of it with an ASCII column.
  const namesNothing = [criteria.integrationId, criteria.subscriptionId, criteria.eventId].some(
    (id) => id != null && !isId(id),
  );
  const rows = namesNothing ? [] : await searchDeliveries(store, criteria, window);
  return pageOf(await withKnownSubscriptions(store, rows), page.first, ({ id }) => id);
}

/** Leaves out those that the caller may not see. */
export async function deliveriesById(
  store: Store,
  caller: Caller,
  ids: readonly string[],
): Promise<Delivery[]> {
  const found = await store.database.session((sql) => findDeliveries(sql, ids.filter(isId)));
  return withKnownSubscriptions(
    store,
    found.filter(({ integrationId }) => mayManage(caller, integrationId)),
  );
}

export function maySee({ directory, clock }: Store, caller: Caller, scope: EventScope): boolean {
  return caller.kind === 'INTEGRATION'
    ? directory.view.isGranted(caller.integrationId, scope, clock())
    : caller.kind === 'ADMIN';
}

export async function eventById(store: Store, caller: Caller, id: string): Promise<StoredEvent | null> {
  const event = isId(id) ? (await store.database.session((sql) => findEvents(sql, [id]))).get(id) : undefined;
  return event && maySee(store, caller, scopeOf(event)) ? event : null;
}

async function withKnownSubscriptions({ directory }: Store, deliveries: Delivery[]): Promise<Delivery[]> {
  if (deliveries.some(({ subscriptionId }) => !directory.view.subscriptions.has(subscriptionId)))
    await directory.refresh();
  return deliveries;
}
