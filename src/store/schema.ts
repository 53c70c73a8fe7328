import { ApiKeyRow } from './entities/api-key.entity.js';
import { AttemptRow } from './entities/attempt.entity.js';
import { AuditEntryRow } from './entities/audit-entry.entity.js';
import { BulkJobRow } from './entities/bulk-job.entity.js';
import { ClientCertificateRow } from './entities/client-certificate.entity.js';
import { DeliveryRow } from './entities/delivery.entity.js';
import { EntityQueueRow } from './entities/entity-queue.entity.js';
import { EntityStateRow } from './entities/entity-state.entity.js';
import { EntityTypeRow } from './entities/entity-type.entity.js';
import { EventTypeRow } from './entities/event-type.entity.js';
import { EventRow } from './entities/event.entity.js';
import { FailedCountRow } from './entities/failed-count.entity.js';
import { FailureStreakRow } from './entities/failure-streak.entity.js';
import { GrantRow } from './entities/grant.entity.js';
import { IdempotencyKeyRow } from './entities/idempotency-key.entity.js';
import { InstallationRow } from './entities/installation.entity.js';
import { IntegrationRow } from './entities/integration.entity.js';
import { LaneRow } from './entities/lane.entity.js';
import { LeaseRow } from './entities/lease.entity.js';
import { LossRow } from './entities/loss.entity.js';
import { NoticeRow } from './entities/notice.entity.js';
import { PromotionRow } from './entities/promotion.entity.js';
import { RewritesRow } from './entities/rewrites.entity.js';
import { SigningKeyRow } from './entities/signing-key.entity.js';
import { StatisticsRow } from './entities/statistics.entity.js';
import { SubscriptionRow } from './entities/subscription.entity.js';
import { TenantPositionRow } from './entities/tenant-position.entity.js';
import { TenantRow } from './entities/tenant.entity.js';
import { Core1797840000000 } from './migrations/1797840000000-core.js';
import { Administration1797840000001 } from './migrations/1797840000001-administration.js';
import { FlowControl1797840000002 } from './migrations/1797840000002-flow-control.js';

/** The part of TypeORM's options that both dialects share. Only migrations change tables. */
export const SCHEMA = {
  entities: [
    ApiKeyRow,
    AttemptRow,
    AuditEntryRow,
    BulkJobRow,
    ClientCertificateRow,
    DeliveryRow,
    EntityQueueRow,
    EntityStateRow,
    EntityTypeRow,
    EventRow,
    EventTypeRow,
    FailedCountRow,
    FailureStreakRow,
    GrantRow,
    IdempotencyKeyRow,
    InstallationRow,
    IntegrationRow,
    LaneRow,
    LeaseRow,
    LossRow,
    NoticeRow,
    PromotionRow,
    RewritesRow,
    SigningKeyRow,
    StatisticsRow,
    SubscriptionRow,
    TenantPositionRow,
    TenantRow,
  ],
  migrations: [Core1797840000000, Administration1797840000001, FlowControl1797840000002],
  synchronize: false,
};
