import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tableBuilder } from './table-builder.js';

export class Administration1797840000001 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const { create, uuid } = await tableBuilder(runner);

    await create('client_certificates', {
      columns: `
        fingerprint VARCHAR(64) NOT NULL,
        id ${uuid} NOT NULL,
        integrationId ${uuid} NOT NULL,
        subject MEDIUMTEXT NOT NULL,
        validFrom BIGINT NOT NULL,
        expiresAt BIGINT NOT NULL,
        revokedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (fingerprint)`,
      indexes: { client_certificates_by_revision: 'revision' },
    });

    await create('signing_keys', {
      columns: `
        kid VARCHAR(64) NOT NULL,
        publicJwk MEDIUMTEXT NOT NULL,
        sealedPrivateKey MEDIUMTEXT NOT NULL,
        createdAt BIGINT NOT NULL,
        signsFrom BIGINT NOT NULL,
        withdrawnAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (kid)`,
    });

    await create('event_types', {
      columns: `
        name VARCHAR(128) NOT NULL,
        description MEDIUMTEXT,
        groupName VARCHAR(255),
        exampleJson MEDIUMTEXT,
        schemaJson MEDIUMTEXT,
        removedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (name)`,
      indexes: { event_types_by_revision: 'revision' },
    });

    await create('entity_types', {
      columns: `
        name VARCHAR(128) NOT NULL,
        description MEDIUMTEXT,
        linkTemplates MEDIUMTEXT NOT NULL,
        removedAt BIGINT,
        revision BIGINT NOT NULL,
        PRIMARY KEY (name)`,
    });

    await create('promotions', {
      columns: `
        id ${uuid} NOT NULL,
        integrationId ${uuid} NOT NULL,
        toStage VARCHAR(32) NOT NULL,
        status VARCHAR(32) NOT NULL,
        plan MEDIUMTEXT NOT NULL,
        sealedCredentials MEDIUMTEXT,
        note VARCHAR(255),
        decidedAt BIGINT,
        decisionNote VARCHAR(255),
        PRIMARY KEY (id)`,
      indexes: { promotions_by_status: 'status, id' },
    });

    await create('audit_entries', {
      columns: `
        id ${uuid} NOT NULL,
        actorKind VARCHAR(32) NOT NULL,
        actorId ${uuid},
        action VARCHAR(128) NOT NULL,
        subject VARCHAR(255) NOT NULL,
        integrationId ${uuid},
        detail MEDIUMTEXT,
        PRIMARY KEY (id)`,
      indexes: { audit_entries_by_integration: 'integrationId, id' },
    });

    await create('notices', {
      columns: `
        topic VARCHAR(255) NOT NULL,
        id ${uuid} NOT NULL,
        type VARCHAR(128) NOT NULL,
        dataJson MEDIUMTEXT NOT NULL,
        published INT NOT NULL,
        PRIMARY KEY (topic)`,
      indexes: { notices_by_publication: 'published, id' },
    });

    await create('statistics', {
      columns: `
        scope VARCHAR(64) NOT NULL,
        minute BIGINT NOT NULL,
        succeeded BIGINT NOT NULL,
        failedAttempts BIGINT NOT NULL,
        failed BIGINT NOT NULL,
        totalDurationMs BIGINT NOT NULL,
        maxDurationMs BIGINT NOT NULL,
        PRIMARY KEY (scope, minute)`,
      indexes: { statistics_by_minute: 'minute' },
    });

    const builtIn = (await runner.query("SELECT code FROM tenants WHERE code = '_hookwell'")) as unknown[];
    if (builtIn.length > 0) return;
    await runner.query(
      "REPLACE INTO tenant_positions (tenant, head, tombstoneHorizon) VALUES ('_hookwell', 0, 0)",
    );
    await runner.query(
      `INSERT INTO tenants (code, name, stage, createdAt, revision)
       VALUES ('_hookwell', 'Operational events', 'PRODUCTION', 0, 0)`,
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = [
      'client_certificates',
      'signing_keys',
      'event_types',
      'entity_types',
      'promotions',
      'audit_entries',
      'notices',
      'statistics',
    ];
    for (const table of tables) await runner.query(`DROP TABLE IF EXISTS ${table}`);
  }
}
