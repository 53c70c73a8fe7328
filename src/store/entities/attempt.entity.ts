import { Column, Entity, PrimaryColumn } from 'typeorm';
import { INTEGER, LONG_TEXT, optional, TIME, UUID } from './columns.js';

@Entity('attempts')
export class AttemptRow {
  @PrimaryColumn(UUID) deliveryId!: string;
  @PrimaryColumn(INTEGER) number!: number;
  @Column(TIME) startedAt!: number;
  @Column(INTEGER) durationMs!: number;
  @Column(INTEGER) succeeded!: number;
  @Column(optional(INTEGER)) responseStatus!: number | null;
  @Column(optional(LONG_TEXT)) responseBody!: string | null;
  @Column(optional(LONG_TEXT)) error!: string | null;
}
