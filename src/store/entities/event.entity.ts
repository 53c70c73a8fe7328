import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Change } from '../../model/event.js';
import { COUNTER, ENUM_VALUE, LONG_TEXT, NAME, optional, TEXT_LINE, TIME, UUID } from './columns.js';

@Entity('events')
export class EventRow {
  @PrimaryColumn(UUID) id!: string;
  @Column(NAME) tenant!: string;
  @Column(NAME) type!: string;
  @Column(TIME) occurredAt!: number;
  @Column(optional(NAME)) entityType!: string | null;
  @Column(optional(TEXT_LINE)) entityId!: string | null;
  @Column(optional(ENUM_VALUE)) entityChange!: Change | null;
  @Column(optional(COUNTER)) entityVersion!: number | null;
  @Column(optional(LONG_TEXT)) dataJson!: string | null;
  @Column(optional(LONG_TEXT)) previousAttributesJson!: string | null;
  @Column(optional(LONG_TEXT)) parentsJson!: string | null;
  @Column(optional(LONG_TEXT)) actorJson!: string | null;
}
