import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { COUNTER, INTEGER, LONG_TEXT, NAME, optional, TEXT_LINE, TIME, UUID } from './columns.js';

/** Holds its own copy of the data, so events can be removed without a look at entities. */
@Entity('entities')
@Index('entities_by_version', ['tenant', 'version'])
@Index('entities_by_deletion', ['deletedByEventId'])
export class EntityStateRow {
  @PrimaryColumn(NAME) tenant!: string;
  @PrimaryColumn(NAME) type!: string;
  @PrimaryColumn(TEXT_LINE) id!: string;
  @Column(COUNTER) version!: number;
  @Column(optional(TEXT_LINE)) sourceVersion!: string | null;
  /** Set on a tombstone. */
  @Column(optional(UUID)) deletedByEventId!: string | null;
  @Column(TIME) updatedAt!: number;
  /** Of `dataJson` in bytes, so that a page can be cut before it is read. */
  @Column(INTEGER) size!: number;
  @Column(optional(LONG_TEXT)) dataJson!: string | null;
}
