import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { NAME, SHA256_HEX, TEXT_LINE, UUID } from './columns.js';

@Entity('idempotency_keys')
@Index('idempotency_keys_by_event', ['eventId'])
export class IdempotencyKeyRow {
  @PrimaryColumn(NAME) tenant!: string;
  @PrimaryColumn(TEXT_LINE) idempotencyKey!: string;
  @Column(UUID) eventId!: string;
  @Column(SHA256_HEX) contentHash!: string;
}
