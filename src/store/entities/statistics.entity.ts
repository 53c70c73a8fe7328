import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { COUNTER, SHA256_HEX, TIME } from './columns.js';

/** One minute's attempts. */
@Entity('statistics')
@Index('statistics_by_minute', ['minute'])
export class StatisticsRow {
  @PrimaryColumn(SHA256_HEX) scope!: string;
  @PrimaryColumn(TIME) minute!: number;
  @Column(COUNTER) succeeded!: number;
  @Column(COUNTER) failedAttempts!: number;
  /** The failed attempts that were a delivery's last. */
  @Column(COUNTER) failed!: number;
  @Column(COUNTER) totalDurationMs!: number;
  @Column(COUNTER) maxDurationMs!: number;
}
