export interface RetentionRules {
  failedRetentionMs: number;
  /** For each integration. */
  failedCapacity: number;
  deliveryRetentionMs: number;
  eventRetentionMs: number;
  tombstoneRetentionMs: number;
  idempotencyRetentionMs: number;
  auditRetentionMs: number;
}

export function hasExpired(failedAt: number | null, rules: RetentionRules, now: number): boolean {
  return failedAt !== null && failedAt + rules.failedRetentionMs <= now;
}
