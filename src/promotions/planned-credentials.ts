import type { Promotion } from '../model/promotion.js';
import type { SubscriptionCredentials } from '../model/subscription.js';
import type { Vault } from '../store/vault.js';
import type { SubscriptionDraft } from '../subscriptions/settings/inputs.js';

/** A stored format: what a pending promotion keeps encrypted, for each of its subscriptions. */
export interface PlannedCredentials {
  credentials: SubscriptionCredentials;
  /** What they were copied from at the next stage, if they were. */
  basis: string | null;
}

/** Tells whether a subscription still has the URL and credentials that a plan was made from. */
export function basisOf({ settings, credentials }: SubscriptionDraft): string {
  return JSON.stringify([settings.url, credentials]);
}

export function openPlannedCredentials(vault: Vault, promotion: Promotion): Promise<PlannedCredentials[]> {
  return vault.open(promotion.sealedCredentials!);
}
