import type { Stage } from './access.js';
import type { SubscriptionSettings } from './subscription.js';

export const PROMOTION_STATUSES = ['PENDING', 'APPROVED', 'REJECTED'] as const;
export type PromotionStatus = (typeof PROMOTION_STATUSES)[number];

/** Fixed when the request is made, so an admin approves exactly what was shown. */
export interface PromotionPlan {
  eventTypes: string[];
  entityTypes: string[];
  subscriptions: { sourceId: string; settings: SubscriptionSettings }[];
}

export interface Promotion {
  id: string;
  integrationId: string;
  toStage: Stage;
  status: PromotionStatus;
  plan: PromotionPlan;
  /** The new stage's credentials, in the order of the plan's subscriptions. Null once decided. */
  sealedCredentials: string | null;
  note: string | null;
  decidedAt: number | null;
  decisionNote: string | null;
}
