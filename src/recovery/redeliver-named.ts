import type { Caller } from '../model/access.js';
import { groupBy } from '../model/chunks.js';
import { type Delivery, isOnItsWay, State } from '../model/delivery.js';
import { isId, timeOfId } from '../model/ids.js';
import { refuse, userError } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import { recordAudit } from '../store/audit-log.js';
import { findDeliveries } from '../store/deliveries/find-deliveries.js';
import { moveDeliveries } from '../store/deliveries/move-deliveries.js';
import type { RedeliverInput, RedeliverOutcome } from './redeliver-input.js';
import { hasExpired, type RetentionRules } from './retention-rules.js';

const MAX_IDS = 1000;

/** Sends named deliveries again, also those that succeeded. The other filters narrow the list. */
export async function redeliverNamed(
  runtime: Runtime,
  rules: RetentionRules,
  caller: Caller,
  input: RedeliverInput & { deliveryIds: readonly string[] },
): Promise<RedeliverOutcome> {
  const { database, directory, queue, clock } = runtime;
  const { deliveryIds, integrationId } = input;
  const field = ['input', 'deliveryIds'];
  if (deliveryIds.length > MAX_IDS)
    return refuse('TOO_LARGE', field, `Name at most ${MAX_IDS} deliveries, or use the filters.`);

  const found = await database.session((sql) => findDeliveries(sql, deliveryIds.filter(isId)));
  const visible = new Map(
    found
      .filter((each) => each.integrationId === (integrationId ?? each.integrationId))
      .map((each) => [each.id, each]),
  );
  const unknown = deliveryIds.flatMap((id, index) =>
    visible.has(id)
      ? []
      : [userError('NOT_FOUND', [...field, index], 'There is no such delivery. Check the id.')],
  );
  if (unknown.length > 0) return { userErrors: unknown };

  await directory.refresh();
  const selected = [...visible.values()].filter((delivery) => isSelected(delivery, input));
  const obstacle = (delivery: Delivery): string | null => obstacleTo(delivery, runtime, rules);
  const moved = await database.transaction(async (sql) => {
    const moved = await moveDeliveries(
      sql,
      selected.map(({ id }) => id),
      clock(),
      (delivery) => {
        // One that has changed since it was read has been redelivered by another call.
        const isAsRead = delivery.attemptCount === visible.get(delivery.id)!.attemptCount;
        const needsPush =
          delivery.state === State.ON_LADDER ? input.includeRetrying !== false : !isOnItsWay(delivery.state);
        return isAsRead && needsPush && obstacle(delivery) === null ? { state: State.REDELIVERED } : null;
      },
    );
    for (const [owner, own] of groupBy(moved, (delivery) => delivery.integrationId)) {
      const detail = `Named deliveries: ${own.map(({ id }) => id).join(', ')}.`;
      await recordAudit(
        sql,
        caller,
        { action: 'redeliver', subject: owner, integrationId: owner, detail },
        clock(),
      );
    }
    return moved;
  });
  queue.wake(new Set(moved.map(({ subscriptionId }) => subscriptionId)));
  queue.announce(moved);

  const movedIds = new Set(moved.map(({ id }) => id));
  const userErrors = selected.flatMap((delivery) => {
    const reason = movedIds.has(delivery.id) ? null : obstacle(delivery);
    return reason === null
      ? []
      : [userError('INVALID', [...field, deliveryIds.indexOf(delivery.id)], reason)];
  });
  return { count: moved.length, skippedCount: userErrors.length, userErrors };
}

function isSelected({ id, subscriptionId, tenant }: Delivery, input: RedeliverInput): boolean {
  return (
    subscriptionId === (input.webhookSubscriptionId ?? subscriptionId) &&
    tenant === (input.tenant ?? tenant) &&
    timeOfId(id) >= (input.since ?? -Infinity) &&
    timeOfId(id) < (input.until ?? Infinity)
  );
}

function obstacleTo(delivery: Delivery, { directory, clock }: Runtime, rules: RetentionRules): string | null {
  if (delivery.state === State.DISCARDED || hasExpired(delivery.failedAt, rules, clock())) {
    return 'This delivery has left the failed store, and cannot be sent again. Resync to catch up.';
  }
  if (delivery.state === State.CANCELLED) return `This delivery was cancelled. ${delivery.reason}`;
  return directory.view.haltFor(delivery, clock())?.reason ?? null;
}
