import { Column, Entity, PrimaryColumn } from 'typeorm';
import { COUNTER, NAME, TIME } from './columns.js';

/** Gives a duty to one process at a time. */
@Entity('leases')
export class LeaseRow {
  @PrimaryColumn(NAME) name!: string;
  @Column(COUNTER) holder!: number;
  @Column(TIME) expiresAt!: number;
}
