import { ApiKeyRow } from './entities/api-key.entity.js';
import { AttemptRow } from './entities/attempt.entity.js';
import { BulkJobRow } from './entities/bulk-job.entity.js';
import { DeliveryRow } from './entities/delivery.entity.js';
import { EntityStateRow } from './entities/entity-state.entity.js';
import { EventRow } from './entities/event.entity.js';
import { FailedCountRow } from './entities/failed-count.entity.js';
import { FailureStreakRow } from './entities/failure-streak.entity.js';
import { GrantRow } from './entities/grant.entity.js';
import { IdempotencyKeyRow } from './entities/idempotency-key.entity.js';
import { InstallationRow } from './entities/installation.entity.js';
import { IntegrationRow } from './entities/integration.entity.js';
import { LeaseRow } from './entities/lease.entity.js';
import { LossRow } from './entities/loss.entity.js';
import { SubscriptionRow } from './entities/subscription.entity.js';
import { TenantRow } from './entities/tenant.entity.js';
import { TenantPositionRow } from './entities/tenant-position.entity.js';
import { Core1797840000000 } from './migrations/1797840000000-core.js';

/** The part of TypeORM's options that both dialects share. Only migrations change tables. */
export const SCHEMA = {
  entities: [
    ApiKeyRow,
    AttemptRow,
    BulkJobRow,
    DeliveryRow,
    EntityStateRow,
    EventRow,
    FailedCountRow,
    FailureStreakRow,
    GrantRow,
    IdempotencyKeyRow,
    InstallationRow,
    IntegrationRow,
    LeaseRow,
    LossRow,
    SubscriptionRow,
    TenantRow,
    TenantPositionRow,
  ],
  migrations: [Core1797840000000],
  synchronize: false,
};
