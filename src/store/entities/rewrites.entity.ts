import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { LONG_TEXT, SHA256_HEX, TIME } from './columns.js';

@Entity('entity_rewrites')
@Index('entity_rewrites_by_change', ['changedAt'])
export class RewritesRow {
  @PrimaryColumn(SHA256_HEX) entityKey!: string;
  @Column(LONG_TEXT) rewritesJson!: string;
  @Column(TIME) changedAt!: number;
}
