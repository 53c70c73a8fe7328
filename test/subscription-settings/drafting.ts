import type { UserError } from '../../src/model/user-error.js';
import { DestinationGuard } from '../../src/outbound/destination-guard.js';
import { draftSubscription } from '../../src/subscriptions/settings/draft-subscription.js';
import type { SubscriptionCreateInput, SubscriptionDraft } from '../../src/subscriptions/settings/inputs.js';

export type Input = Partial<SubscriptionCreateInput>;

/** Nothing here connects, so the addresses are only ever compared. */
export const guard = new DestinationGuard(['127.0.0.1/32'], (hostname) =>
  Promise.resolve([hostname === 'intranet.test' ? '10.0.0.1' : '93.184.215.14']),
);

export function tryDraft(input: Input): ReturnType<typeof draftSubscription> {
  return draftSubscription({ url: 'https://receiver.test/hook', eventTypes: ['invoice.*'], ...input }, guard);
}

export async function drafted(input: Input = {}): Promise<SubscriptionDraft> {
  const { draft, userErrors } = await tryDraft(input);
  if (!draft) throw new Error(JSON.stringify(userErrors));
  return draft;
}

/** Each error as "CODE path.to.field". */
export function faults(userErrors: UserError[]): string[] {
  return userErrors.map(({ code, field }) => `${code} ${field?.join('.') ?? ''}`.trim());
}
