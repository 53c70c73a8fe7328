import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { ApiKey, ApiKeyKind } from '../../model/access.js';
import { COUNTER, ENUM_VALUE, JSON_TEXT, optional, SHA256_HEX, TEXT_LINE, TIME, UUID } from './columns.js';

@Entity('api_keys')
@Index('api_keys_by_revision', ['revision'])
export class ApiKeyRow implements ApiKey {
  @PrimaryColumn(UUID) id!: string;
  @Column(ENUM_VALUE) kind!: ApiKeyKind;
  @Column(optional(TEXT_LINE)) name!: string | null;
  @Column(SHA256_HEX) hash!: string;
  @Column(ENUM_VALUE) hint!: string;
  @Column(optional(UUID)) integrationId!: string | null;
  @Column(optional(JSON_TEXT)) tenants!: string[] | null;
  @Column(TIME) createdAt!: number;
  @Column(optional(TIME)) revokedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
