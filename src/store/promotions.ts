import { LessThan } from 'typeorm';
import type { Promotion, PromotionStatus } from '../model/promotion.js';
import type { Sql } from './database/sql.js';
import { PromotionRow } from './entities/promotion.entity.js';

export function findPromotion(sql: Sql, id: string): Promise<Promotion | null> {
  return sql.manager.findOneBy(PromotionRow, { id });
}

export function pendingPromotions(sql: Sql): Promise<Promotion[]> {
  return sql.manager.findBy(PromotionRow, { status: 'PENDING' });
}

/** Newest first. */
export function listPromotions(
  sql: Sql,
  { integrationId, status }: { integrationId?: string | null; status?: PromotionStatus | null },
  { beforeId, limit }: { beforeId: string | null; limit: number },
): Promise<Promotion[]> {
  return sql.manager.find(PromotionRow, {
    where: {
      ...(integrationId != null && { integrationId }),
      ...(status != null && { status }),
      ...(beforeId !== null && { id: LessThan(beforeId) }),
    },
    order: { id: 'DESC' },
    take: limit,
  });
}
