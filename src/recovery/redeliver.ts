import { type Caller, integrationScope, isInForce } from '../model/access.js';
import type { BulkJob } from '../model/bulk-job.js';
import { State } from '../model/delivery.js';
import { newId } from '../model/ids.js';
import type { Subscription } from '../model/subscription.js';
import { quote, refuse, type UserError, userError } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import { recordAudit } from '../store/audit-log.js';
import { insertBulkJobs } from '../store/bulk-jobs.js';
import { type CountCriteria, countDeliveries } from '../store/deliveries/count-deliveries.js';
import { runToEnd } from './bulk-jobs.js';
import { redeliverNamed } from './redeliver-named.js';
import type { RedeliverInput, RedeliverOutcome } from './redeliver-input.js';
import type { RetentionRules } from './retention-rules.js';

/** Up to these sizes the work is done before the answer, and the count is exact. */
const INLINE_DELIVERIES = 2000;
const INLINE_SUBSCRIPTIONS = 20;

export async function redeliver(
  runtime: Runtime,
  rules: RetentionRules,
  caller: Caller,
  input: RedeliverInput,
): Promise<RedeliverOutcome> {
  const { view } = runtime.directory;
  const scope = integrationScope(caller, input.integrationId);
  if (scope !== null && !view.integrations.has(scope)) {
    return refuse(
      'NOT_FOUND',
      ['input', 'integrationId'],
      `There is no integration ${quote(scope)}. Check the id.`,
    );
  }
  const named =
    input.webhookSubscriptionId == null ? null : view.subscriptions.get(input.webhookSubscriptionId);
  if (named === undefined || (named && named.integrationId !== (scope ?? named.integrationId))) {
    return refuse(
      'NOT_FOUND',
      ['input', 'webhookSubscriptionId'],
      'There is no such subscription. Check the id.',
    );
  }
  if (input.since != null && input.until != null && input.since > input.until) {
    return refuse('INVALID', ['input', 'until'], '`until` is before `since`. Swap them.');
  }
  if (input.deliveryIds != null)
    return redeliverNamed(runtime, rules, caller, {
      ...input,
      integrationId: scope,
      deliveryIds: input.deliveryIds,
    });

  const integrationId = scope ?? named?.integrationId;
  if (integrationId === undefined) {
    return refuse(
      'INVALID',
      ['input', 'integrationId'],
      'An admin key must name an integration, a subscription or deliveries.',
    );
  }
  if (input.tenant != null && !view.grantInForce(integrationId, input.tenant, runtime.clock())) {
    return refuse(
      'NOT_GRANTED',
      ['input', 'tenant'],
      `The integration has no grant on ${quote(input.tenant)}. Name a granted tenant.`,
    );
  }
  if (named?.status === 'DELETED') {
    return refuse(
      'INVALID',
      ['input', 'webhookSubscriptionId'],
      'The subscription was deleted. Create a new one, and resync.',
    );
  }
  const subscriptions = named ? [named] : view.liveSubscriptionsOf(integrationId);
  return redeliverMatching(runtime, rules, { caller, integrationId, subscriptions, input });
}

async function redeliverMatching(
  runtime: Runtime,
  rules: RetentionRules,
  request: { caller: Caller; integrationId: string; subscriptions: Subscription[]; input: RedeliverInput },
): Promise<RedeliverOutcome> {
  const { database, directory, clock } = runtime;
  const { caller, integrationId, subscriptions, input } = request;
  const { tenant = null, since = null, until = null } = input;
  const task = { kind: 'redeliver', requestedAt: clock(), tenant, since, until } as const;
  const states = input.includeRetrying === false ? [State.FAILED] : [State.FAILED, State.ON_LADDER];
  const lapsedTenants = directory.view
    .grantsOf(integrationId)
    .filter((grant) => !isInForce(grant, task.requestedAt) && grant.tenant === (tenant ?? grant.tenant))
    .map((grant) => grant.tenant);

  const jobs: BulkJob[] = [];
  const userErrors: UserError[] = [];
  let [count, skippedCount] = [0, 0];
  const skip = (skipped: number, message: string): void => {
    skippedCount += skipped;
    const field = input.webhookSubscriptionId == null ? null : ['input', 'webhookSubscriptionId'];
    if (skipped > 0) userErrors.push(userError('INVALID', field, message));
  };
  for (const { id, status } of subscriptions) {
    const { granted, lapsed } = await countMatching(
      runtime,
      { ...task, states, subscriptionId: id },
      lapsedTenants,
    );
    skip(
      lapsed,
      `Subscription ${id} has deliveries (${lapsed}) whose grant has expired. Have it renewed, then redeliver.`,
    );
    if (status !== 'ACTIVE') {
      skip(
        granted,
        `Subscription ${id} is disabled, so its deliveries (${granted}) stay in the failed store. Enable it, then redeliver.`,
      );
    } else if (granted > 0) {
      jobs.push({
        id: newId(task.requestedAt),
        subscriptionId: id,
        task,
        remainingStates: states,
        afterId: '',
      });
      count += granted;
    }
  }

  const isInline = count <= INLINE_DELIVERIES && jobs.length <= INLINE_SUBSCRIPTIONS;
  await database.transaction(async (sql) => {
    const subject = input.webhookSubscriptionId ?? integrationId;
    await recordAudit(
      sql,
      caller,
      { action: 'redeliver', subject, integrationId, detail: `Matching deliveries: ${count}.` },
      clock(),
    );
    if (!isInline) await insertBulkJobs(sql, jobs);
  });
  if (isInline) {
    count = 0;
    for (const job of jobs) count += await runToEnd(runtime, rules, job);
  }
  return { count, skippedCount, userErrors };
}

/** Revoking a grant cancels its deliveries. One that has expired leaves the failed ones, in case it is renewed. */
function countMatching(
  { database }: Runtime,
  criteria: CountCriteria,
  lapsedTenants: readonly string[],
): Promise<{ granted: number; lapsed: number }> {
  return database.session(async (sql) => {
    const all = await countDeliveries(sql, criteria);
    let lapsed = 0;
    if (all > 0)
      for (const tenant of lapsedTenants) lapsed += await countDeliveries(sql, { ...criteria, tenant });
    return { granted: all - lapsed, lapsed };
  });
}
