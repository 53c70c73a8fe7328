import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { EntityType, LinkTemplate } from '../../model/catalogue.js';
import { COUNTER, JSON_TEXT, LONG_TEXT, NAME, optional, TIME } from './columns.js';

@Entity('entity_types')
export class EntityTypeRow implements EntityType {
  @PrimaryColumn(NAME) name!: string;
  @Column(optional(LONG_TEXT)) description!: string | null;
  @Column(JSON_TEXT) linkTemplates!: LinkTemplate[];
  @Column(optional(TIME)) removedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
