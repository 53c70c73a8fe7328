import { Column, Entity, PrimaryColumn } from 'typeorm';
import { COUNTER, INTEGER, LONG_TEXT, optional } from './columns.js';

/** One row. */
@Entity('installation')
export class InstallationRow {
  @PrimaryColumn(INTEGER) id!: number;
  /** Counts changes to the directory. Held until commit, so revisions follow commit order. */
  @Column(COUNTER) revision!: number;
  /** Any sealed text: a process that cannot open it has the wrong encryption key. */
  @Column(optional(LONG_TEXT)) keyCheck!: string | null;
}
