import type { Subscription, SubscriptionCredentials } from '../model/subscription.js';
import type { Vault } from './vault.js';

export type OpenSubscription = Subscription & { credentials: SubscriptionCredentials };

export async function withCredentials(vault: Vault, subscription: Subscription): Promise<OpenSubscription> {
  return {
    ...subscription,
    credentials: await vault.open<SubscriptionCredentials>(subscription.sealedCredentials),
  };
}
