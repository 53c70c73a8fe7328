import type { Outcome } from '../model/user-error.js';

export interface RedeliverInput {
  integrationId?: string | null;
  webhookSubscriptionId?: string | null;
  tenant?: string | null;
  since?: number | null;
  until?: number | null;
  deliveryIds?: readonly string[] | null;
  includeRetrying?: boolean | null;
}

/** Unlike other outcomes, this one can hold both: `userErrors` then tell what was skipped. */
export type RedeliverOutcome = Outcome<{ count: number; skippedCount: number }>;
