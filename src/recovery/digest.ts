/**
 * A digest describes the entities at one position while writers go on, and without a snapshot. The walk meets
 * each row once. A row at or below the position is as it was there, and is counted. A row above it has lost its
 * old version, so it is named in `changed`, and the receiver leaves it out too.
 */
import type { Caller } from '../model/access.js';
import { Fault } from '../model/fault.js';
import { matchesAny } from '../model/patterns.js';
import type { TenantPositionRow } from '../store/entities/tenant-position.entity.js';
import type { Store } from '../store/store.js';
import { readTenantPosition } from '../store/tenant-positions.js';
import { checkBucketCount, type TypeDigest, TypeSum } from './digest-hash.js';
import { walkEntities, walkTypes } from './digest-walk.js';
import { readableTypes } from './entity-access.js';
import { decodeCursor, type ResyncCursor } from './resync-cursor.js';
import { resync } from './resync.js';

const MAX_CHANGED = 10_000;
const MAX_BUCKETS_IN_ALL = 16_384;

export interface DigestRequest {
  tenant: string;
  entityTypes?: readonly string[] | null;
  cursor?: string | null;
  type?: string | null;
  bucketCount: number;
}

export interface ResyncDigest {
  throughVersion: number;
  types: TypeDigest[];
  changed: { type: string; id: string }[];
  exact: boolean;
}

const lastTurns = new Map<string, Promise<unknown>>();

/** A caller's digests take turns, so one that asks for many at once delays only itself. */
export function resyncDigest(store: Store, caller: Caller, request: DigestRequest): Promise<ResyncDigest> {
  const name = caller.kind === 'INTEGRATION' ? caller.integrationId : caller.kind;
  const digest = Promise.resolve(lastTurns.get(name)).then(() => computeDigest(store, caller, request));
  const turn: Promise<unknown> = digest
    .catch(() => undefined)
    .then(() => lastTurns.get(name) === turn && lastTurns.delete(name));
  lastTurns.set(name, turn);
  return digest;
}

async function computeDigest(store: Store, caller: Caller, request: DigestRequest): Promise<ResyncDigest> {
  const { tenant, entityTypes, bucketCount } = request;
  const readable = readableTypes(store, caller, tenant);
  checkBucketCount(bucketCount);
  const { position, floor } = await startOf(store, caller, request);
  const digest: ResyncDigest = { throughVersion: position, types: [], changed: [], exact: true };

  let bucketsInAll = 0;
  for await (const type of request.type == null ? walkTypes(store, tenant) : [request.type]) {
    if (!matchesAny(readable, type) || !matchesAny(entityTypes ?? ['*'], type)) continue;
    const sum = new TypeSum(type, bucketCount);
    for await (const heads of walkEntities(store, { tenant, type, afterId: '' })) {
      for (const { id, version, deleted } of heads) {
        if (version <= position) {
          if (!deleted) sum.add(id, version);
        } else if (digest.changed.length < MAX_CHANGED) digest.changed.push({ type, id });
        else digest.exact = false;
      }
    }
    const summed = sum.digest();
    if (summed.count > 0) digest.types.push(summed);
    bucketsInAll += summed.buckets.length;
    if (bucketsInAll > MAX_BUCKETS_IN_ALL) {
      const message = `The answer would have over ${MAX_BUCKETS_IN_ALL} buckets. Name one \`type\`, or lower \`bucketCount\`.`;
      throw new Fault('BAD_USER_INPUT', message);
    }
  }

  // A deletion may have come and been purged before the walk reached it.
  if ((await positionOf(store, tenant)).tombstoneHorizon > Math.max(position, floor)) digest.exact = false;
  return digest;
}

async function startOf(
  store: Store,
  caller: Caller,
  { tenant, entityTypes, cursor }: DigestRequest,
): Promise<Pick<ResyncCursor, 'position' | 'floor'>> {
  const given = cursor == null ? null : decodeCursor(cursor);
  if (cursor != null && given?.tenant !== tenant) {
    throw new Fault(
      'BAD_USER_INPUT',
      "`cursor` is not a resync cursor of this tenant. Pass the last page's unchanged.",
    );
  }
  // Whatever `resync` refuses is refused here, so the two cannot disagree about a scope or a cursor.
  await resync(store, caller, { tenant, entityTypes, after: cursor, first: 1 });
  return given ?? { position: (await positionOf(store, tenant)).head, floor: 0 };
}

function positionOf({ database }: Store, tenant: string): Promise<TenantPositionRow> {
  return database.session((sql) => readTenantPosition(sql, tenant));
}
