import { type Caller, mayManage } from '../model/access.js';
import type { Attempt } from '../model/attempt.js';
import type { Subscription } from '../model/subscription.js';
import { type Outcome, refuse, type UserError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';

export type SubscriptionOutcome = Outcome<{
  webhookSubscription: Subscription;
  secret: string | null;
  testAttempt: Attempt | null;
  warnings: UserError[];
}>;

/** Another integration's subscription looks like one that does not exist. */
export function findSubscription(view: DirectoryView, caller: Caller, id: string): Subscription | null {
  const subscription = view.subscriptions.get(id);
  return subscription && mayManage(caller, subscription.integrationId) ? subscription : null;
}

export function findChangeable(view: DirectoryView, caller: Caller, id: string): SubscriptionOutcome {
  const webhookSubscription = findSubscription(view, caller, id);
  if (!webhookSubscription)
    return refuse('NOT_FOUND', ['id'], 'There is no such subscription. Check the id.');
  if (webhookSubscription.status === 'DELETED')
    return refuse('INVALID', ['id'], 'This subscription was deleted. Create a new one.');
  return { webhookSubscription, userErrors: [] };
}
