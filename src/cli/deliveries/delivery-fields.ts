export const DELIVERY_FIELDS = `
  id status statusReason attemptCount nextAttemptAt retainedUntil
  event { id tenant type occurredAt }
  webhookSubscription { id url }`;

export const ATTEMPT_FIELDS = 'number startedAt durationMs succeeded responseStatus responseBody error';

export interface Attempt {
  number: number;
  startedAt: string;
  durationMs: number;
  succeeded: boolean;
  responseStatus: number | null;
  responseBody: string | null;
  error: string | null;
}

export interface Delivery {
  id: string;
  status: string;
  statusReason: string | null;
  attemptCount: number;
  nextAttemptAt: string | null;
  retainedUntil: string | null;
  event: { id: string; tenant: string; type: string; occurredAt: string } | null;
  webhookSubscription: { id: string; url: string };
  attempts: Attempt[];
}

export function outcomeOf({ error, responseStatus }: Attempt): string {
  return error ?? `HTTP ${responseStatus}`;
}
