import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { BulkTask } from '../../model/bulk-job.js';
import type { State } from '../../model/delivery.js';
import { JSON_TEXT, TEXT_LINE, UUID } from './columns.js';

@Entity('bulk_jobs')
export class BulkJobRow {
  @PrimaryColumn(UUID) id!: string;
  @Column(UUID) subscriptionId!: string;
  @Column(JSON_TEXT) task!: BulkTask;
  @Column(JSON_TEXT) remainingStates!: State[];
  @Column(TEXT_LINE) afterId!: string;
}
