import type { EntityTarget, ObjectLiteral } from 'typeorm';
import type { ApiKey, Grant, Integration, Tenant } from '../../model/access.js';
import { UNFINISHED_STATES } from '../../model/delivery.js';
import { newId } from '../../model/ids.js';
import type { Subscription } from '../../model/subscription.js';
import { insertBulkJobs } from '../bulk-jobs.js';
import type { Sql } from '../database/sql.js';
import { ApiKeyRow } from '../entities/api-key.entity.js';
import { GrantRow } from '../entities/grant.entity.js';
import { IntegrationRow } from '../entities/integration.entity.js';
import { SubscriptionRow } from '../entities/subscription.entity.js';
import { TenantPositionRow } from '../entities/tenant-position.entity.js';
import { TenantRow } from '../entities/tenant.entity.js';

/** Writes within one change of the directory. */
export class DirectoryWriter {
  constructor(
    readonly sql: Sql,
    private readonly revision: number,
  ) {}

  async addTenant(tenant: Tenant): Promise<void> {
    await this.saveTenant(tenant);
    await this.sql.manager.insert(TenantPositionRow, { tenant: tenant.code, head: 0, tombstoneHorizon: 0 });
  }

  saveTenant(tenant: Tenant): Promise<void> {
    return this.save(TenantRow, tenant, ['code']);
  }

  saveIntegration(integration: Integration): Promise<void> {
    return this.save(IntegrationRow, integration, ['id']);
  }

  saveGrant(grant: Grant): Promise<void> {
    return this.save(GrantRow, grant, ['integrationId', 'tenant']);
  }

  saveKey(key: ApiKey): Promise<void> {
    return this.save(ApiKeyRow, key, ['id']);
  }

  saveSubscription(subscription: Omit<Subscription, 'revision'>): Promise<void> {
    return this.save(SubscriptionRow, subscription, ['id']);
  }

  /** Has the subscriptions' waiting deliveries checked against this change, even after a crash. */
  scheduleReview(subscriptions: readonly Pick<Subscription, 'id'>[], now: number): Promise<void> {
    return insertBulkJobs(
      this.sql,
      subscriptions.map(({ id }) => ({
        id: newId(now),
        subscriptionId: id,
        task: { kind: 'review' },
        remainingStates: [...UNFINISHED_STATES],
        afterId: '',
      })),
    );
  }

  private async save(table: EntityTarget<ObjectLiteral>, row: object, key: string[]): Promise<void> {
    await this.sql.manager.upsert(table, { ...row, revision: this.revision }, key);
  }
}
