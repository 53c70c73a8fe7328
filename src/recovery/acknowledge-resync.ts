import type { Caller } from '../model/access.js';
import { matchesAny } from '../model/patterns.js';
import { type Outcome, quote, refuse } from '../model/user-error.js';
import { recordAudit } from '../store/audit-log.js';
import { clearLosses } from '../store/failed-store/losses.js';
import type { Store } from '../store/store.js';
import { readTenantPosition } from '../store/tenant-positions.js';
import { type FailedStore, readFailedStore } from './failed-store.js';
import { decodeCursor, fingerprintOf } from './resync-cursor.js';
import type { RetentionRules } from './retention-rules.js';

export async function acknowledgeResync(
  store: Store,
  rules: RetentionRules,
  caller: Caller,
  request: { integrationId?: string | null; tenant: string; cursor: string },
): Promise<Outcome<{ failedStore: FailedStore }>> {
  const { database, directory, clock } = store;
  const { tenant } = request;
  const { integration, userErrors } = directory.view.integrationFor(caller, request.integrationId, [
    'integrationId',
  ]);
  if (!integration) return { userErrors };
  const integrationId = integration.id;
  const grant = directory.view.grantInForce(integrationId, tenant, clock());
  if (!grant)
    return refuse(
      'NOT_GRANTED',
      ['tenant'],
      `The integration has no grant on ${quote(tenant)}. Name a granted tenant.`,
    );

  const cursor = decodeCursor(request.cursor);
  const { head } = await database.session((sql) => readTenantPosition(sql, tenant));
  const { createdAt } = directory.view.tenants.get(tenant)!;
  if (cursor?.tenant !== tenant || cursor.tenantCreatedAt !== createdAt || cursor.syncedThrough > head) {
    return refuse(
      'INVALID',
      ['cursor'],
      "This is not a resync cursor of that tenant. Pass the last page's `cursor` unchanged.",
    );
  }
  // An admin's cursor has seen every type.
  if (cursor.grant !== fingerprintOf(grant.entityTypes) && cursor.grant !== fingerprintOf(['*'])) {
    return refuse(
      'INVALID',
      ['cursor'],
      'This cursor was issued under other grants. Resync again without `after`.',
    );
  }

  // A type that is no longer granted cannot be resynced, and is no longer owed.
  const coversEntityType = (type: string): boolean =>
    matchesAny(cursor.types ?? ['*'], type) || !matchesAny(grant.entityTypes, type);
  await database.transaction(async (sql) => {
    const hasCleared = await clearLosses(sql, {
      integrationId,
      tenant,
      throughPosition: cursor.syncedThrough,
      coversEntityType,
    });
    if (hasCleared)
      await recordAudit(
        sql,
        caller,
        { action: 'resyncAcknowledge', subject: tenant, integrationId },
        clock(),
      );
  });
  return { failedStore: await readFailedStore(store, rules, integrationId), userErrors };
}
