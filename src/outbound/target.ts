import type { SubscriptionCredentials, SubscriptionSettings } from '../model/subscription.js';

/** A subscription at one revision. What is derived from it is cached for as long as the object lives. */
export interface Target {
  id: string;
  revision: number;
  settings: SubscriptionSettings;
  credentials: SubscriptionCredentials;
}
