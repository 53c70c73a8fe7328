import { Column, Entity, PrimaryColumn } from 'typeorm';
import { COUNTER, UUID } from './columns.js';

/** Changes in the same transaction as the deliveries that it counts. */
@Entity('failed_counts')
export class FailedCountRow {
  @PrimaryColumn(UUID) integrationId!: string;
  @Column(COUNTER) failed!: number;
}
