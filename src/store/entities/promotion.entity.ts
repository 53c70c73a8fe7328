import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Stage } from '../../model/access.js';
import type { Promotion, PromotionPlan, PromotionStatus } from '../../model/promotion.js';
import { ENUM_VALUE, JSON_TEXT, LONG_TEXT, optional, TEXT_LINE, TIME, UUID } from './columns.js';

@Entity('promotions')
@Index('promotions_by_status', ['status', 'id'])
export class PromotionRow implements Promotion {
  @PrimaryColumn(UUID) id!: string;
  @Column(UUID) integrationId!: string;
  @Column(ENUM_VALUE) toStage!: Stage;
  @Column(ENUM_VALUE) status!: PromotionStatus;
  @Column(JSON_TEXT) plan!: PromotionPlan;
  @Column(optional(LONG_TEXT)) sealedCredentials!: string | null;
  @Column(optional(TEXT_LINE)) note!: string | null;
  @Column(optional(TIME)) decidedAt!: number | null;
  @Column(optional(TEXT_LINE)) decisionNote!: string | null;
}
