import type { EntityTarget, ObjectLiteral } from 'typeorm';
import type { ApiKey, Caller, ClientCertificate, Grant, Integration, Tenant } from '../../model/access.js';
import type { AuditedAction } from '../../model/audit.js';
import type { EntityType, EventType } from '../../model/catalogue.js';
import { UNFINISHED_STATES } from '../../model/delivery.js';
import { newId } from '../../model/ids.js';
import type { Promotion } from '../../model/promotion.js';
import type { SigningKey } from '../../model/signing-key.js';
import type { Subscription } from '../../model/subscription.js';
import { recordAudit } from '../audit-log.js';
import { insertBulkJobs } from '../bulk-jobs.js';
import type { Sql } from '../database/sql.js';
import { ApiKeyRow } from '../entities/api-key.entity.js';
import { ClientCertificateRow } from '../entities/client-certificate.entity.js';
import { EntityTypeRow } from '../entities/entity-type.entity.js';
import { EventTypeRow } from '../entities/event-type.entity.js';
import { GrantRow } from '../entities/grant.entity.js';
import { IntegrationRow } from '../entities/integration.entity.js';
import { PromotionRow } from '../entities/promotion.entity.js';
import { SigningKeyRow } from '../entities/signing-key.entity.js';
import { SubscriptionRow } from '../entities/subscription.entity.js';
import { TenantPositionRow } from '../entities/tenant-position.entity.js';
import { TenantRow } from '../entities/tenant.entity.js';

/** Writes within one change of the directory. */
export class DirectoryWriter {
  /** Whether a row bears the new revision. */
  hasSaved = false;

  constructor(
    readonly sql: Sql,
    private readonly revision: number,
    readonly now: number,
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

  saveCertificate(certificate: ClientCertificate): Promise<void> {
    return this.save(ClientCertificateRow, certificate, ['fingerprint']);
  }

  saveSigningKey(key: SigningKey): Promise<void> {
    return this.save(SigningKeyRow, key, ['kid']);
  }

  saveEventType(eventType: EventType): Promise<void> {
    return this.save(EventTypeRow, eventType, ['name']);
  }

  saveEntityType(entityType: EntityType): Promise<void> {
    return this.save(EntityTypeRow, entityType, ['name']);
  }

  /** Not part of the view, but changed under the same lock. */
  async savePromotion(promotion: Promotion): Promise<void> {
    await this.sql.manager.upsert(PromotionRow, promotion, ['id']);
  }

  audit(caller: Caller | null, what: AuditedAction): Promise<void> {
    return recordAudit(this.sql, caller, what, this.now);
  }

  /** Has the subscriptions' waiting deliveries checked against this change, even after a crash. */
  scheduleReview(subscriptions: readonly Pick<Subscription, 'id'>[]): Promise<void> {
    return insertBulkJobs(
      this.sql,
      subscriptions.map(({ id }) => ({
        id: newId(this.now),
        subscriptionId: id,
        task: { kind: 'review' },
        remainingStates: [...UNFINISHED_STATES],
        afterId: '',
      })),
    );
  }

  private async save(table: EntityTarget<ObjectLiteral>, row: object, key: string[]): Promise<void> {
    this.hasSaved = true;
    await this.sql.manager.upsert(table, { ...row, revision: this.revision }, key);
  }
}
