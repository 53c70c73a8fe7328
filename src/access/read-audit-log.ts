import type { AuditEntry } from '../model/audit.js';
import { isId } from '../model/ids.js';
import { lastSeenKey, type Page, pageOf, type PageRequest } from '../model/page.js';
import { listAuditEntries } from '../store/audit-log.js';
import type { Store } from '../store/store.js';

export async function readAuditLog(
  { database }: Store,
  integrationId: string | null,
  page: PageRequest,
): Promise<Page<AuditEntry>> {
  const window = { beforeId: lastSeenKey(page, isId), limit: page.first + 1 };
  const namesNothing = integrationId !== null && !isId(integrationId);
  const entries = namesNothing
    ? []
    : await database.session((sql) => listAuditEntries(sql, integrationId, window));
  return pageOf(entries, page.first, ({ id }) => id);
}
