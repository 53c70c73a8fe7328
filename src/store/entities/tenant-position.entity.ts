import { Column, Entity, PrimaryColumn } from 'typeorm';
import { COUNTER, NAME } from './columns.js';

/** Publishers hold this row until they commit, so a tenant's positions follow commit order. */
@Entity('tenant_positions')
export class TenantPositionRow {
  @PrimaryColumn(NAME) tenant!: string;
  /** The position of the latest event. */
  @Column(COUNTER) head!: number;
  /** The highest version among the tombstones that retention has removed. */
  @Column(COUNTER) tombstoneHorizon!: number;
}
