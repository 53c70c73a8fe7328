import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Grant } from '../../model/access.js';
import { COUNTER, JSON_TEXT, NAME, optional, TIME, UUID } from './columns.js';

@Entity('integration_grants')
@Index('integration_grants_by_revision', ['revision'])
export class GrantRow implements Grant {
  @PrimaryColumn(UUID) integrationId!: string;
  @PrimaryColumn(NAME) tenant!: string;
  @Column(JSON_TEXT) eventTypes!: string[];
  @Column(JSON_TEXT) entityTypes!: string[];
  @Column(optional(TIME)) expiresAt!: number | null;
  @Column(optional(TIME)) revokedAt!: number | null;
  @Column(COUNTER) revision!: number;
}
