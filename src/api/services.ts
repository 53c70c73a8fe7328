import type { SigningKeys } from '../access/signing-keys.js';
import type { DeliveryWatch } from '../delivery/delivery-watch.js';
import type { Semaphore } from '../model/semaphore.js';
import type { PublishRules } from '../publishing/inputs.js';
import type { Publisher } from '../publishing/publisher.js';
import type { RetentionRules } from '../recovery/retention-rules.js';
import type { Runtime } from '../runtime.js';
import type { SubscriptionRules } from '../subscriptions/create-subscription.js';

export type Rules = RetentionRules & PublishRules & SubscriptionRules;

/** What the routes and resolvers call. */
export interface Services extends Runtime {
  rules: Rules;
  publisher: Publisher;
  signingKeys: SigningKeys;
  deliveryWatch: DeliveryWatch;
  /** Reads that can return megabytes take turns, each with a weight of 1. */
  largeReads: Semaphore;
  publicUrl: () => string;
  managementUrl: string | null;
  isEmbedded: boolean;
}
