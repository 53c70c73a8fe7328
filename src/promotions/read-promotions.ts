import { type Caller, integrationScope } from '../model/access.js';
import { isId } from '../model/ids.js';
import { lastSeenKey, type Page, pageOf, type PageRequest } from '../model/page.js';
import type { Promotion, PromotionStatus } from '../model/promotion.js';
import { listPromotions } from '../store/promotions.js';
import type { Store } from '../store/store.js';

export async function readPromotions(
  { database }: Store,
  caller: Caller,
  request: PageRequest & { integrationId?: string | null; status?: PromotionStatus | null },
): Promise<Page<Promotion>> {
  const integrationId = integrationScope(caller, request.integrationId);
  const window = { beforeId: lastSeenKey(request, isId), limit: request.first + 1 };
  const namesNothing = integrationId !== null && !isId(integrationId);
  const found = namesNothing
    ? []
    : await database.session((sql) => listPromotions(sql, { integrationId, status: request.status }, window));
  return pageOf(found, request.first, ({ id }) => id);
}
