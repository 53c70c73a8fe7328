/** The columns of the model's `Delivery`. */
export const DELIVERY_COLUMNS = `id, eventId, subscriptionId, integrationId, tenant, eventType, entityType, entityKey,
  position, size, state, reason, attemptCount, ladderStep, retryAt, failedAt, changedAt`;
