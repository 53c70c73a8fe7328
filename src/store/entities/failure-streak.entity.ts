import { Column, Entity, PrimaryColumn } from 'typeorm';
import { INTEGER, UUID } from './columns.js';

/** Failed deliveries in a row. A success removes the row. */
@Entity('failure_streaks')
export class FailureStreakRow {
  @PrimaryColumn(UUID) subscriptionId!: string;
  @Column(INTEGER) failures!: number;
}
