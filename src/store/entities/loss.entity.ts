import { Column, Entity, PrimaryColumn } from 'typeorm';
import { COUNTER, INTEGER, NAME, UUID } from './columns.js';

/** Deliveries that only a resync can make up for. */
@Entity('losses')
export class LossRow {
  @PrimaryColumn(UUID) integrationId!: string;
  @PrimaryColumn(NAME) tenant!: string;
  /** Empty for events without an entity. */
  @PrimaryColumn(NAME) entityType!: string;
  @PrimaryColumn(INTEGER) slot!: number;
  /** The highest position among them. */
  @Column(COUNTER) position!: number;
  @Column(COUNTER) discarded!: number;
}
