import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { EventType } from '../../model/catalogue.js';
import { COUNTER, LONG_TEXT, NAME, optional, TEXT_LINE, TIME } from './columns.js';

@Entity('event_types')
@Index('event_types_by_revision', ['revision'])
export class EventTypeRow implements EventType {
  @PrimaryColumn(NAME) name!: string;
  @Column(optional(LONG_TEXT)) description!: string | null;
  @Column({ ...optional(TEXT_LINE), name: 'groupName' }) group!: string | null;
  @Column(optional(LONG_TEXT)) exampleJson!: string | null;
  @Column(optional(LONG_TEXT)) schemaJson!: string | null;
  @Column(optional(TIME)) removedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
