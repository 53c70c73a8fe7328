import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Integration, Stage } from '../../model/access.js';
import { COUNTER, ENUM_VALUE, optional, TEXT_LINE, TIME, UUID } from './columns.js';

@Entity('integrations')
@Index('integrations_by_revision', ['revision'])
export class IntegrationRow implements Integration {
  @PrimaryColumn(UUID) id!: string;
  @Column(TEXT_LINE) name!: string;
  @Column(ENUM_VALUE) stage!: Stage;
  @Column(optional(UUID)) promotedFromId!: string | null;
  @Column(TIME) createdAt!: number;
  @Column(optional(TIME)) revokedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
