import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { INTEGER, LONG_TEXT, NAME, TEXT_LINE, UUID } from './columns.js';

@Entity('notices')
@Index('notices_by_publication', ['published', 'id'])
export class NoticeRow {
  @PrimaryColumn(TEXT_LINE) topic!: string;
  @Column(UUID) id!: string;
  @Column(NAME) type!: string;
  @Column(LONG_TEXT) dataJson!: string;
  @Column(INTEGER) published!: number;
}
