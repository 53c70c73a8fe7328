import { type Halt, State } from '../model/delivery.js';
import type { Sql } from '../store/database/sql.js';
import { findDelayed } from '../store/deliveries/entity-queues.js';
import type { NewDelivery } from '../store/deliveries/insert-deliveries.js';
import { moveDeliveries } from '../store/deliveries/move-deliveries.js';

const SUPERSEDED: Halt = {
  state: State.CANCELLED,
  reason: 'A later notification of the same entity stands for it.',
};

/**
 * Lets each delayed update take the place of the one that waits for the same entity and event type. It also
 * takes over that one's due time, so an entity that never rests is still announced once a window.
 */
export async function coalesce(sql: Sql, deliveries: readonly NewDelivery[], now: number): Promise<void> {
  const updates = deliveries.filter(({ state }) => state === State.DELAYED);
  if (updates.length === 0) return;
  const keyOf = (delivery: Pick<NewDelivery, 'entityKey' | 'eventType'>): string =>
    `${delivery.entityKey} ${delivery.eventType}`;

  const latest = new Map<string, NewDelivery>();
  for (const update of updates) {
    const earlier = latest.get(keyOf(update));
    if (earlier) Object.assign(earlier, SUPERSEDED, { retryAt: null });
    latest.set(keyOf(update), update);
  }

  const waiting = await findDelayed(
    sql,
    updates.map(({ entityKey }) => entityKey!),
  );
  const replacedIds = waiting.filter((each) => latest.has(keyOf(each))).map(({ id }) => id);
  const replaced = await moveDeliveries(sql, replacedIds, now, ({ state }) =>
    state === State.DELAYED ? SUPERSEDED : null,
  );
  for (const earlier of replaced) latest.get(keyOf(earlier))!.retryAt = earlier.retryAt;
}
