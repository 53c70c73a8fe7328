import { mutate } from '../api/queries.js';
import { request } from '../api/request.js';
import { BacklogDocument, DeliveryStatusDocument, RedeliverDocument } from '../generated/graphql.js';
import type { ProblemFragment } from '../generated/graphql.js';
import { counted, formatCount } from '../ui/format.js';

export interface Progress {
  /** Not yet tried again. */
  remaining: number;
  outcome: string;
  hasFailures: boolean;
}

export interface Redelivery {
  startedAt: number;
  count: number;
  /** Why some were left where they are. */
  skipped: string[];
  measure: () => Promise<Progress>;
  /** Set only if nothing was queued. */
  userErrors: ProblemFragment[];
}

/** Up to this many, `redeliver` has queued everything by the time it answers. */
const QUEUED_AT_ONCE = 2000;

export async function redeliverSome(deliveryIds: string[]): Promise<Redelivery> {
  const answer = await mutate(RedeliverDocument, { input: { deliveryIds } });
  const skipped = new Set(answer.userErrors.map(({ field }) => deliveryIds[Number(field?.at(-1))]));
  const pending = new Set(deliveryIds.filter((id) => !skipped.has(id)));
  const count = pending.size;
  let succeeded = 0;

  return started({ ...answer, count }, async () => {
    await Promise.all(
      [...pending].map(async (id) => {
        const status = (await request(DeliveryStatusDocument, { id })).delivery?.status;
        if (status !== 'PENDING' && pending.delete(id) && status === 'SUCCEEDED') succeeded++;
      }),
    );
    const failed = count - pending.size - succeeded;
    const outcome = `${formatCount(succeeded)} succeeded, ${formatCount(failed)} failed again.`;
    return { remaining: pending.size, outcome, hasFailures: failed > 0 };
  });
}

/** The gateway keeps no record of a redelivery's progress, so this infers it from the integration's counts. */
export async function redeliverAll(integrationId: string, includeRetrying: boolean): Promise<Redelivery> {
  const before = await request(BacklogDocument, { integrationId, filter: { integrationId } });
  const { startsAt: since, failed: failedBefore } = before.deliveryStatistics.total;
  // By the gateway's clock. What is published later is not part of the redelivery.
  const until = new Date(Date.parse(before.newest.nodes[0]?.createdAt ?? since) + 1).toISOString();
  const answer = await mutate(RedeliverDocument, { input: { integrationId, includeRetrying } });

  return started(answer, async () => {
    const filter = { integrationId, status: ['PENDING' as const], until };
    const { failedStore, deliveryStatistics, newest } = await request(BacklogDocument, {
      integrationId,
      since,
      filter,
    });
    const { pendingCount, retryingCount, total } = deliveryStatistics;
    const stayed = answer.skippedCount + total.failed - failedBefore;
    const unqueued = answer.count > QUEUED_AT_ONCE ? Math.max(failedStore.count - stayed, 0) : 0;
    const queued = newest.nodes.length > 0 ? Math.max(pendingCount, 1) : 0;
    return {
      remaining: Math.min(unqueued + queued, answer.count),
      outcome: `The failed store now holds ${counted(failedStore.count, 'delivery', 'deliveries')}, and the retry ladder ${formatCount(retryingCount)}.`,
      hasFailures: failedStore.count + retryingCount > 0,
    };
  });
}

function started(
  { count, userErrors }: Pick<Redelivery, 'count' | 'userErrors'>,
  measure: Redelivery['measure'],
): Redelivery {
  const skipped = [...new Set(userErrors.map(({ message }) => message))];
  // Refusals beside a count tell what was skipped. A selection's count includes those already on their way.
  return { startedAt: Date.now(), count, skipped, measure, userErrors: count === 0 ? userErrors : [] };
}
