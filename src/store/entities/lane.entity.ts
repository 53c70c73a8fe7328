import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { COUNTER, INTEGER, optional, TIME, UUID } from './columns.js';

/** Gives a subscription that has flow control to one worker at a time. */
@Entity('lanes')
@Index('lanes_by_opening', ['openedAt'])
export class LaneRow {
  @PrimaryColumn(UUID) subscriptionId!: string;
  @Column(COUNTER) holder!: number;
  @Column(TIME) expiresAt!: number;
  /** Calls in a row that found the receiver dead. */
  @Column(INTEGER) failures!: number;
  /** Set while the circuit is open. */
  @Column(optional(TIME)) openedAt!: number | null;
}
