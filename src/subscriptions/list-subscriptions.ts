import { type Caller, integrationScope } from '../model/access.js';
import { type Page, type PageRequest, paginate } from '../model/page.js';
import type { Subscription } from '../model/subscription.js';
import type { Store } from '../store/store.js';

export interface SubscriptionsRequest extends PageRequest {
  integrationId?: string | null;
  includeDeleted?: boolean | null;
}

/** Oldest first. */
export function listSubscriptions(
  { directory: { view } }: Store,
  caller: Caller,
  request: SubscriptionsRequest,
): Page<Subscription> {
  const integrationId = integrationScope(caller, request.integrationId);
  const all = integrationId === null ? [...view.subscriptions.values()] : view.subscriptionsOf(integrationId);
  return paginate(
    all.filter(({ status }) => request.includeDeleted || status !== 'DELETED'),
    request,
    ({ id }) => id,
  );
}
