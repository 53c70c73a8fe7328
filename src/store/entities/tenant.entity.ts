import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Stage, Tenant } from '../../model/access.js';
import { COUNTER, ENUM_VALUE, NAME, optional, TEXT_LINE, TIME } from './columns.js';

@Entity('tenants')
@Index('tenants_by_revision', ['revision'])
export class TenantRow implements Tenant {
  @PrimaryColumn(NAME) code!: string;
  @Column(optional(TEXT_LINE)) name!: string | null;
  @Column(ENUM_VALUE) stage!: Stage;
  @Column(TIME) createdAt!: number;
  @Column(optional(TIME)) revokedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
