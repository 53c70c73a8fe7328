import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tableBuilder } from './table-builder.js';

export class Core1797840000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const { create, uuid } = await tableBuilder(runner);

    await create('installation', {
      columns: `
        id INT NOT NULL,
        revision BIGINT NOT NULL,
        keyCheck MEDIUMTEXT,
        PRIMARY KEY (id)`,
    });

    await create('tenants', {
      columns: `
        code VARCHAR(128) NOT NULL,
        name VARCHAR(255),
        stage VARCHAR(32) NOT NULL,
        createdAt BIGINT NOT NULL,
        revokedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (code)`,
      indexes: { tenants_by_revision: 'revision' },
    });

    await create('tenant_positions', {
      columns: `
        tenant VARCHAR(128) NOT NULL,
        head BIGINT NOT NULL,
        tombstoneHorizon BIGINT NOT NULL,
        PRIMARY KEY (tenant)`,
    });

    await create('integrations', {
      columns: `
        id ${uuid} NOT NULL,
        name VARCHAR(255) NOT NULL,
        stage VARCHAR(32) NOT NULL,
        promotedFromId ${uuid},
        createdAt BIGINT NOT NULL,
        revokedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (id)`,
      indexes: { integrations_by_revision: 'revision' },
    });

    await create('integration_grants', {
      columns: `
        integrationId ${uuid} NOT NULL,
        tenant VARCHAR(128) NOT NULL,
        eventTypes MEDIUMTEXT NOT NULL,
        entityTypes MEDIUMTEXT NOT NULL,
        expiresAt BIGINT,
        revokedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (integrationId, tenant)`,
      indexes: { integration_grants_by_revision: 'revision' },
    });

    await create('api_keys', {
      columns: `
        id ${uuid} NOT NULL,
        kind VARCHAR(32) NOT NULL,
        name VARCHAR(255),
        hash VARCHAR(64) NOT NULL,
        hint VARCHAR(32) NOT NULL,
        integrationId ${uuid},
        tenants MEDIUMTEXT,
        createdAt BIGINT NOT NULL,
        revokedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (id)`,
      indexes: { api_keys_by_revision: 'revision' },
    });

    await create('subscriptions', {
      columns: `
        id ${uuid} NOT NULL,
        integrationId ${uuid} NOT NULL,
        status VARCHAR(32) NOT NULL,
        statusReason VARCHAR(255),
        settings MEDIUMTEXT NOT NULL,
        sealedCredentials MEDIUMTEXT NOT NULL,
        createdAt BIGINT NOT NULL,
        revision BIGINT NOT NULL,
        PRIMARY KEY (id)`,
      indexes: { subscriptions_by_revision: 'revision' },
    });

    await create('failure_streaks', {
      columns: `
        subscriptionId ${uuid} NOT NULL,
        failures INT NOT NULL,
        PRIMARY KEY (subscriptionId)`,
    });

    await create('events', {
      columns: `
        id ${uuid} NOT NULL,
        tenant VARCHAR(128) NOT NULL,
        type VARCHAR(128) NOT NULL,
        occurredAt BIGINT NOT NULL,
        entityType VARCHAR(128),
        entityId VARCHAR(255),
        entityChange VARCHAR(32),
        entityVersion BIGINT,
        dataJson MEDIUMTEXT,
        previousAttributesJson MEDIUMTEXT,
        parentsJson MEDIUMTEXT,
        actorJson MEDIUMTEXT,
        PRIMARY KEY (id)`,
    });

    await create('idempotency_keys', {
      columns: `
        tenant VARCHAR(128) NOT NULL,
        idempotencyKey VARCHAR(255) NOT NULL,
        eventId ${uuid} NOT NULL,
        contentHash VARCHAR(64) NOT NULL,
        PRIMARY KEY (tenant, idempotencyKey)`,
      indexes: { idempotency_keys_by_event: 'eventId' },
    });

    await create('entities', {
      columns: `
        tenant VARCHAR(128) NOT NULL,
        type VARCHAR(128) NOT NULL,
        id VARCHAR(255) NOT NULL,
        version BIGINT NOT NULL,
        sourceVersion VARCHAR(255),
        deletedByEventId ${uuid},
        updatedAt BIGINT NOT NULL,
        size INT NOT NULL,
        dataJson MEDIUMTEXT,
        PRIMARY KEY (tenant, type, id)`,
      indexes: { entities_by_version: 'tenant, version', entities_by_deletion: 'deletedByEventId' },
    });

    await create('deliveries', {
      columns: `
        id ${uuid} NOT NULL,
        eventId ${uuid} NOT NULL,
        subscriptionId ${uuid} NOT NULL,
        integrationId ${uuid} NOT NULL,
        tenant VARCHAR(128) NOT NULL,
        eventType VARCHAR(128) NOT NULL,
        entityType VARCHAR(128),
        entityKey VARCHAR(64),
        position BIGINT NOT NULL,
        size INT NOT NULL,
        state INT NOT NULL,
        reason VARCHAR(255),
        attemptCount INT NOT NULL DEFAULT 0,
        ladderStep INT NOT NULL DEFAULT 0,
        claimedBy BIGINT NOT NULL DEFAULT 0,
        leaseUntil BIGINT NOT NULL DEFAULT 0,
        retryAt BIGINT,
        failedAt BIGINT,
        changedAt BIGINT NOT NULL,
        PRIMARY KEY (id)`,
      indexes: {
        deliveries_by_state: 'state, id',
        deliveries_by_subscription: 'state, subscriptionId, id, tenant',
        deliveries_by_integration: 'state, integrationId, id',
        deliveries_by_event: 'eventId',
        deliveries_by_retry: 'retryAt',
        deliveries_by_failure: 'integrationId, failedAt, id',
      },
    });

    await create('attempts', {
      columns: `
        deliveryId ${uuid} NOT NULL,
        number INT NOT NULL,
        startedAt BIGINT NOT NULL,
        durationMs INT NOT NULL,
        succeeded INT NOT NULL,
        responseStatus INT,
        responseBody MEDIUMTEXT,
        error MEDIUMTEXT,
        PRIMARY KEY (deliveryId, number)`,
    });

    await create('failed_counts', {
      columns: `
        integrationId ${uuid} NOT NULL,
        failed BIGINT NOT NULL,
        PRIMARY KEY (integrationId)`,
    });

    await create('losses', {
      columns: `
        integrationId ${uuid} NOT NULL,
        tenant VARCHAR(128) NOT NULL,
        entityType VARCHAR(128) NOT NULL,
        slot INT NOT NULL,
        position BIGINT NOT NULL,
        discarded BIGINT NOT NULL,
        PRIMARY KEY (integrationId, tenant, entityType, slot)`,
    });

    await create('bulk_jobs', {
      columns: `
        id ${uuid} NOT NULL,
        subscriptionId ${uuid} NOT NULL,
        task MEDIUMTEXT NOT NULL,
        remainingStates MEDIUMTEXT NOT NULL,
        afterId VARCHAR(255) NOT NULL,
        PRIMARY KEY (id)`,
    });

    await create('leases', {
      columns: `
        name VARCHAR(128) NOT NULL,
        holder BIGINT NOT NULL,
        expiresAt BIGINT NOT NULL,
        PRIMARY KEY (name)`,
    });

    const rows = (await runner.query('SELECT id FROM installation')) as unknown[];
    if (rows.length === 0) await runner.query('INSERT INTO installation (id, revision) VALUES (1, 0)');
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = [
      'installation',
      'tenants',
      'tenant_positions',
      'integrations',
      'integration_grants',
      'api_keys',
      'subscriptions',
      'failure_streaks',
      'events',
      'idempotency_keys',
      'entities',
      'deliveries',
      'attempts',
      'failed_counts',
      'losses',
      'bulk_jobs',
      'leases',
    ];
    for (const table of tables) await runner.query(`DROP TABLE IF EXISTS ${table}`);
  }
}
