/**
 * An entity's version is its tenant's position when it last changed, and positions follow commit order. So
 * whatever changes while a receiver pages moves ahead of its cursor, and nothing can appear behind it.
 */
import type { Caller } from '../model/access.js';
import type { Entity } from '../model/entity.js';
import { Fault } from '../model/fault.js';
import { checkPageSize } from '../model/page.js';
import { matchesAny } from '../model/patterns.js';
import { quote } from '../model/user-error.js';
import { findEntities, readChanges, sizesOfEntities } from '../store/entity-state/read-entities.js';
import type { Store } from '../store/store.js';
import { readTenantPosition } from '../store/tenant-positions.js';
import { checkRequestedTypes, readableTypes } from './entity-access.js';
import {
  decodeCursor,
  encodeCursor,
  fingerprintOf,
  inCanonicalOrder,
  type ResyncCursor,
} from './resync-cursor.js';

const MAX_PAGE_BYTES = 8 * 1024 * 1024;
const MAX_IDS = 1000;

export interface ResyncRequest {
  tenant: string;
  entityTypes?: readonly string[] | null;
  first: number;
  after?: string | null;
}

export interface ResyncPage {
  entities: Entity[];
  cursor: string;
  hasMore: boolean;
}

export async function resync(store: Store, caller: Caller, request: ResyncRequest): Promise<ResyncPage> {
  const { tenant, entityTypes = null, first, after } = request;
  const readable = readableTypes(store, caller, tenant);
  checkRequestedTypes(entityTypes, readable);
  checkPageSize(first);
  const scope = {
    tenant,
    tenantCreatedAt: store.directory.view.tenants.get(tenant)!.createdAt,
    grant: fingerprintOf(readable),
    types: entityTypes && inCanonicalOrder(entityTypes),
  };
  const given = after == null ? null : cursorWithin(after, scope);

  return store.database.snapshot(async (sql) => {
    const { head, tombstoneHorizon } = await readTenantPosition(sql, tenant);
    const start: ResyncCursor = given ?? { v: 1, ...scope, position: 0, floor: head, syncedThrough: 0 };
    const knowsDeletionsThrough = Math.max(start.position, start.floor);
    if (tombstoneHorizon > knowsDeletionsThrough)
      throw expired('Deletions that it has not seen are no longer kept.');
    if (knowsDeletionsThrough > head)
      throw expired("It is ahead of the gateway's data, which may have been restored from a backup.");

    const { entities, hasMore } = await readChanges(sql, {
      tenant,
      typePatterns: scope.types ? [readable, scope.types] : [readable],
      afterVersion: start.position,
      tombstonesAfterVersion: start.floor,
      maxCount: first,
      maxBytes: MAX_PAGE_BYTES,
    });
    const progress = hasMore
      ? { position: entities.at(-1)!.version }
      : { position: head, syncedThrough: head };
    return { entities, hasMore, cursor: encodeCursor({ ...start, ...progress }) };
  });
}

/** In the order of `ids`; null for an unknown id. */
export async function readEntities(
  store: Store,
  caller: Caller,
  query: { tenant: string; type: string; ids: readonly string[] },
): Promise<(Entity | null)[]> {
  if (!matchesAny(readableTypes(store, caller, query.tenant), query.type)) {
    throw new Fault(
      'FORBIDDEN',
      `This key is not granted the entity type ${quote(query.type)}. Ask an admin for a grant.`,
    );
  }
  if (query.ids.length > MAX_IDS)
    throw new Fault('BAD_USER_INPUT', `\`ids\` has ${query.ids.length} ids. Ask for at most ${MAX_IDS}.`);
  if (query.ids.length === 0) return [];

  return store.database.snapshot(async (sql) => {
    const sizes = await sizesOfEntities(sql, query);
    const bytes = query.ids.reduce((sum, id) => sum + (sizes.get(id) ?? 0), 0);
    if (bytes > MAX_PAGE_BYTES) {
      throw new Fault(
        'BAD_USER_INPUT',
        `These entities take ${bytes} bytes, and the limit is 8 MiB. Ask for fewer ids at a time.`,
      );
    }
    const found = await findEntities(sql, query);
    return query.ids.map((id) => found.get(id) ?? null);
  });
}

function cursorWithin(
  text: string,
  scope: Pick<ResyncCursor, 'tenant' | 'tenantCreatedAt' | 'grant' | 'types'>,
): ResyncCursor {
  const cursor = decodeCursor(text);
  if (!cursor)
    throw new Fault(
      'BAD_USER_INPUT',
      '`after` is not a resync cursor. Pass the `cursor` of the last page unchanged.',
    );
  if (cursor.tenant !== scope.tenant) {
    throw new Fault(
      'BAD_USER_INPUT',
      `\`after\` is a cursor of the tenant ${quote(cursor.tenant)}. Keep one cursor a tenant.`,
    );
  }
  if (cursor.tenantCreatedAt !== scope.tenantCreatedAt)
    throw expired('It was issued by another installation.');
  if (cursor.grant !== scope.grant) throw expired('It was issued under other grants.');
  if (JSON.stringify(cursor.types) !== JSON.stringify(scope.types))
    throw expired('It was issued for other `entityTypes`.');
  return cursor;
}

function expired(cause: string): Fault {
  return new Fault(
    'CURSOR_EXPIRED',
    `The cursor has expired. ${cause} Start again without \`after\`, and remove what that pass does not return.`,
  );
}
