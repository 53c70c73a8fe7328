import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { SigningKey } from '../../model/signing-key.js';
import { COUNTER, JSON_TEXT, LONG_TEXT, optional, SHA256_HEX, TIME } from './columns.js';

@Entity('signing_keys')
export class SigningKeyRow implements SigningKey {
  @PrimaryColumn(SHA256_HEX) kid!: string;
  @Column(JSON_TEXT) publicJwk!: SigningKey['publicJwk'];
  @Column(LONG_TEXT) sealedPrivateKey!: string;
  @Column(TIME) createdAt!: number;
  @Column(TIME) signsFrom!: number;
  @Column(optional(TIME)) withdrawnAt!: number | null;
  @Column(COUNTER) revision!: number;
}
