import type { MigrationInterface, QueryRunner } from 'typeorm';
import { tableBuilder } from './table-builder.js';

export class FlowControl1797840000002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    const { create, uuid } = await tableBuilder(runner);

    await create('lanes', {
      columns: `
        subscriptionId ${uuid} NOT NULL,
        holder BIGINT NOT NULL,
        expiresAt BIGINT NOT NULL,
        failures INT NOT NULL,
        openedAt BIGINT,
        PRIMARY KEY (subscriptionId)`,
      indexes: { lanes_by_opening: 'openedAt' },
    });

    await create('entity_queues', {
      columns: `
        entityKey VARCHAR(64) NOT NULL,
        position BIGINT NOT NULL,
        deliveryId ${uuid} NOT NULL,
        PRIMARY KEY (entityKey, position)`,
      indexes: { entity_queues_by_delivery: 'deliveryId' },
    });

    await create('entity_rewrites', {
      columns: `
        entityKey VARCHAR(64) NOT NULL,
        rewritesJson MEDIUMTEXT NOT NULL,
        changedAt BIGINT NOT NULL,
        PRIMARY KEY (entityKey)`,
      indexes: { entity_rewrites_by_change: 'changedAt' },
    });
  }

  async down(runner: QueryRunner): Promise<void> {
    const tables = ['lanes', 'entity_queues', 'entity_rewrites'];
    for (const table of tables) await runner.query(`DROP TABLE IF EXISTS ${table}`);
  }
}
