/** The fields that are narrower than their parent. table.test.ts has a test for each. */
export const GUARDED_FIELDS = ['Delivery.event', 'Delivery.request', 'Promotion.difference'];

/** Parts of every page and of every mutation's answer. */
export const FRAME_FIELDS = ['nodes', 'pageInfo', 'userErrors'];

/** Whoever is given the object may see these. Before adding one, make sure that this holds on every path to it. */
export const OPEN_FIELDS: Record<string, string> = {
  ApiKey: 'createdAt hint id integrationId kind name revokedAt tenants',
  ApiKeyPayload: 'apiKey key',
  Attempt: 'durationMs error number responseBody responseStatus startedAt succeeded',
  AuditEntry: 'action actorId actorKind detail id integrationId occurredAt subject',
  BucketDigest: 'count hash index',
  CatalogueEntityType: 'description linkTemplates name',
  CatalogueEventType: 'description example group name schema',
  ClientCertificate: 'expiresAt fingerprint id revokedAt subject',
  ClientCertificatePayload: 'clientCertificate',
  DataCondition: 'greaterThan lessThan noneOf oneOf path',
  Delivery: `attemptCount attempts createdAt eventType id nextAttemptAt retainedUntil status
    statusReason tenant updatedAt webhookSubscription`,
  DeliveryRequest: 'body headers method url',
  DeliveryStatistics: 'intervals pendingCount retryingCount total',
  EntitiesImportPayload: 'importedCount skippedCount',
  Entity: 'data dataJson deleted id tenant type updatedAt version',
  EntityChange: 'change id type version',
  EntityReference: 'id type',
  EntityTypeDigest: 'buckets count hash type',
  EntityTypePayload: 'entityType',
  Event: 'data dataJson entity id occurredAt tenant type',
  EventFilter: 'changedAttributes data',
  EventTypePayload: 'eventType',
  FailedStore: `capacity count discardedCount oldestRetainedUntil resyncRequired retentionSeconds
    tenantsRequiringResync`,
  Gateway: 'embedded managementUrl publicUrl strictCatalogue',
  Grant: 'entityTypes eventTypes expiresAt tenant',
  GrantPayload: 'grant',
  Integration: 'clientCertificates createdAt grants id name promotedFromId revokedAt stage',
  IntegrationCreatePayload: 'apiKey integration',
  IntegrationPayload: 'integration',
  LinkTemplate: 'apiVersion template',
  PageInfo: 'endCursor hasNextPage',
  PortalLinkPayload: 'expiresAt token url',
  PromotedSubscription: 'id secret sourceId',
  Promotion: 'decidedAt decisionNote id integration note requestedAt status toStage',
  PromotionApprovePayload: 'apiKey integration promotion subscriptions',
  PromotionDifference: 'addedEntityTypes addedEventTypes subscriptions targetIntegration tenants',
  PromotionPayload: 'promotion',
  PublishPayload: 'events',
  PublishedEvent: 'duplicate id',
  RedeliverPayload: 'count skippedCount',
  RequestHeader: 'name value',
  ResyncAcknowledgePayload: 'failedStore',
  ResyncBucketPage: 'cursor entities hasMore',
  ResyncDigest: 'changed exact throughVersion types',
  ResyncPage: 'cursor entities hasMore',
  SecretsReencryptPayload: 'count',
  SettingChange: 'field from to',
  SigningKey: 'createdAt kid signsFrom withdrawnAt',
  SigningKeyPayload: 'signingKey',
  StatisticsInterval: 'averageDurationMs failed failedAttempts maxDurationMs startsAt succeeded',
  SubscriptionDifference: 'changes name sourceId targetId url',
  Tenant: 'code createdAt name revokedAt stage',
  TenantPayload: 'tenant',
  UserError: 'code field message',
  Viewer: 'integration kind readOnly',
  WebhookAuthentication: 'clientCertificate headerNames oauth1 oauth2 privateCa',
  WebhookSubscription: `apiVersion authentication challenge circuitBreaker circuitOpenedAt coalesceSeconds
    createdAt description eventTypes filter id integration integrationId maxConcurrency
    method name ordered payloadMode profile publicKey rateLimitPerSecond
    retryDelaysSeconds secretRevealable signatureScheme skipOwnChanges status
    statusReason tenants timeoutSeconds url`,
  WebhookSubscriptionPayload: 'secret testAttempt warnings webhookSubscription',
};
