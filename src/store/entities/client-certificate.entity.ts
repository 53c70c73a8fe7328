import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { ClientCertificate } from '../../model/access.js';
import { COUNTER, LONG_TEXT, optional, SHA256_HEX, TIME, UUID } from './columns.js';

@Entity('client_certificates')
@Index('client_certificates_by_revision', ['revision'])
export class ClientCertificateRow implements ClientCertificate {
  @PrimaryColumn(SHA256_HEX) fingerprint!: string;
  @Column(UUID) id!: string;
  @Column(UUID) integrationId!: string;
  @Column(LONG_TEXT) subject!: string;
  @Column(TIME) validFrom!: number;
  @Column(TIME) expiresAt!: number;
  @Column(optional(TIME)) revokedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
