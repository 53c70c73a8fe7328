import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { AuditActorKind, AuditEntry } from '../../model/audit.js';
import { ENUM_VALUE, LONG_TEXT, NAME, optional, TEXT_LINE, UUID } from './columns.js';

@Entity('audit_entries')
@Index('audit_entries_by_integration', ['integrationId', 'id'])
export class AuditEntryRow implements AuditEntry {
  @PrimaryColumn(UUID) id!: string;
  @Column(ENUM_VALUE) actorKind!: AuditActorKind;
  @Column(optional(UUID)) actorId!: string | null;
  @Column(NAME) action!: string;
  @Column(TEXT_LINE) subject!: string;
  @Column(optional(UUID)) integrationId!: string | null;
  @Column(optional(LONG_TEXT)) detail!: string | null;
}
