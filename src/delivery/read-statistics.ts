import { type Caller, integrationScope } from '../model/access.js';
import { DAY, HOUR, MINUTE, SECOND } from '../model/clock.js';
import { type DeliveryStatus, statesOf } from '../model/delivery.js';
import { Fault } from '../model/fault.js';
import { type BacklogScope, countUpTo } from '../store/deliveries/backlog.js';
import { addTally, emptyTally, EVERYTHING, readStatistics, type Tally } from '../store/statistics.js';
import type { Store } from '../store/store.js';

const MAX_INTERVALS = 500;
const MAX_SPAN = 31 * DAY;
export const BACKLOG_COUNT_LIMIT = 100_000;

export interface StatisticsRequest {
  integrationId?: string | null;
  webhookSubscriptionId?: string | null;
  since?: number | null;
  until?: number | null;
  intervalSeconds?: number | null;
}

export interface Interval extends Tally {
  startsAt: number;
}

export interface Statistics {
  scope: BacklogScope;
  total: Interval;
  intervals: Interval[];
}

/** Reads per-minute sums, so the cost follows the time span and not the number of deliveries. */
export async function deliveryStatistics(
  store: Store,
  caller: Caller,
  request: StatisticsRequest,
): Promise<Statistics> {
  const scope = scopeOf(store, caller, request);
  const until = request.until ?? store.clock() + 1;
  const since = request.since ?? until - DAY;
  const length = (request.intervalSeconds ?? HOUR / SECOND) * SECOND;
  if (length < MINUTE || length % MINUTE !== 0)
    throw new Fault(
      'BAD_USER_INPUT',
      '`intervalSeconds` must be a whole number of minutes, such as 60 or 3600.',
    );
  const start = Math.floor(since / length) * length;
  const count = Math.ceil((until - start) / length);
  if (since >= until || until - since > MAX_SPAN || count > MAX_INTERVALS) {
    throw new Fault(
      'BAD_USER_INPUT',
      `Put \`since\` before \`until\`, at most 31 days and ${MAX_INTERVALS} intervals apart.`,
    );
  }

  const key = scope.subscriptionId ?? scope.integrationId ?? EVERYTHING;
  const total = { startsAt: start, ...emptyTally() };
  const intervals = Array.from({ length: count }, (_, index) => ({
    startsAt: start + index * length,
    ...emptyTally(),
  }));
  for (const row of await store.database.session((sql) => readStatistics(sql, key, start, until))) {
    addTally(intervals[Math.floor((row.minute - start) / length)]!, row);
    addTally(total, row);
  }
  return { scope, total, intervals };
}

export function countWaiting(
  { database }: Store,
  scope: BacklogScope,
  status: DeliveryStatus,
): Promise<number> {
  return database.session((sql) => countUpTo(sql, scope, statesOf([status]), BACKLOG_COUNT_LIMIT));
}

function scopeOf({ directory: { view } }: Store, caller: Caller, request: StatisticsRequest): BacklogScope {
  const integrationId = integrationScope(caller, request.integrationId);
  if (integrationId !== null && !view.integrations.has(integrationId))
    throw new Fault('BAD_USER_INPUT', 'There is no such integration. Check `integrationId`.');
  const { webhookSubscriptionId: subscriptionId } = request;
  if (subscriptionId == null) return { integrationId };
  const owner = view.subscriptions.get(subscriptionId)?.integrationId;
  if (owner !== undefined && owner === (integrationId ?? owner)) return { subscriptionId };
  throw new Fault('BAD_USER_INPUT', 'There is no such subscription. Check `webhookSubscriptionId`.');
}
