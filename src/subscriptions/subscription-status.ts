import type { Caller } from '../model/access.js';
import { resetFailureStreaks } from '../store/deliveries/failure-streaks.js';
import type { Store } from '../store/store.js';
import { findChangeable, findSubscription, type SubscriptionOutcome } from './subscription-outcome.js';

const ACTIONS = {
  ACTIVE: 'webhookSubscriptionEnable',
  DISABLED: 'webhookSubscriptionDisable',
  DELETED: 'webhookSubscriptionDelete',
};

/** Asking for the status that it already has changes nothing. */
export function setSubscriptionStatus(
  { directory }: Store,
  caller: Caller,
  id: string,
  status: keyof typeof ACTIONS,
): Promise<SubscriptionOutcome> {
  return directory.change(async (writer, view) => {
    const current = findSubscription(view, caller, id);
    if (current?.status === status) return { webhookSubscription: current, userErrors: [] };
    const found = findChangeable(view, caller, id);
    if (!found.webhookSubscription) return found;

    const changed = { ...found.webhookSubscription, status, statusReason: null };
    await writer.saveSubscription(changed);
    if (status === 'ACTIVE') await resetFailureStreaks(writer.sql, [id]);
    else await writer.scheduleReview([changed]);
    await writer.audit(caller, {
      action: ACTIONS[status],
      subject: id,
      integrationId: changed.integrationId,
    });
    return { webhookSubscription: changed, userErrors: [] };
  });
}
