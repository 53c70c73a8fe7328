import type { Caller } from '../model/access.js';
import { chunks } from '../model/chunks.js';
import { Fault } from '../model/fault.js';
import { checkPageSize } from '../model/page.js';
import { matchesAny } from '../model/patterns.js';
import { findEntities, sizesOfEntities } from '../store/entity-state/read-entities.js';
import type { Store } from '../store/store.js';
import { bucketOf, checkBucketCount } from './digest-hash.js';
import { walkEntities } from './digest-walk.js';
import { checkRequestedTypes, readableTypes } from './entity-access.js';
import type { ResyncPage } from './resync.js';

const MAX_PAGE_BYTES = 8 * 1024 * 1024;
/** Ends a page of thinly spread entities, so that no request walks a whole large type. */
const MAX_ROWS_WALKED = 50_000;
const CURSOR_PREFIX = 'bucket:';

export interface BucketRequest {
  tenant: string;
  entityTypes?: readonly string[] | null;
  type: string;
  bucketCount: number;
  buckets: readonly number[];
  first: number;
  after?: string | null;
}

/** The entities and tombstones in some buckets of one type. A type that `resync` would leave out has none. */
export async function resyncBuckets(
  store: Store,
  caller: Caller,
  request: BucketRequest,
): Promise<ResyncPage> {
  const { tenant, entityTypes = null, type, bucketCount, buckets, first, after } = request;
  const readable = readableTypes(store, caller, tenant);
  checkRequestedTypes(entityTypes, readable);
  const isInScope = matchesAny(readable, type) && matchesAny(entityTypes ?? ['*'], type);
  checkBucketCount(bucketCount);
  checkPageSize(first);
  const stray = buckets.find((index) => index < 0 || index >= bucketCount);
  if (stray !== undefined) {
    throw new Fault('BAD_USER_INPUT', `\`buckets\` has ${stray}. Use 0 to ${bucketCount - 1}.`);
  }
  const afterId = after == null ? '' : idOf(after);
  const { ids, lastId, hasMore } = isInScope
    ? await findIds(store, request, afterId)
    : { ids: [], lastId: afterId, hasMore: false };
  if (ids.length === 0) return { entities: [], cursor: cursorAt(lastId), hasMore };

  return store.database.snapshot(async (sql) => {
    const sizes = await sizesOfEntities(sql, { tenant, type, ids });
    const limits = { count: first, bytes: MAX_PAGE_BYTES, bytesOf: (id: string) => sizes.get(id) ?? 0 };
    const fitting = chunks(ids, limits).next().value!;
    const found = await findEntities(sql, { tenant, type, ids: fitting });
    const isCut = fitting.length < ids.length;
    return {
      entities: fitting.flatMap((id) => found.get(id) ?? []),
      cursor: cursorAt(isCut ? fitting.at(-1)! : lastId),
      hasMore: hasMore || isCut,
    };
  });
}

async function findIds(
  store: Store,
  { tenant, type, bucketCount, buckets, first }: BucketRequest,
  afterId: string,
): Promise<{ ids: string[]; lastId: string; hasMore: boolean }> {
  const wanted = new Set(buckets);
  const ids: string[] = [];
  let lastId = afterId;
  let walked = 0;
  for await (const heads of walkEntities(store, { tenant, type, afterId })) {
    for (const { id } of heads) {
      if (ids.length === first || walked++ === MAX_ROWS_WALKED) return { ids, lastId, hasMore: true };
      if (wanted.has(bucketOf(id, bucketCount))) ids.push(id);
      lastId = id;
    }
  }
  return { ids, lastId, hasMore: false };
}

function cursorAt(id: string): string {
  return Buffer.from(CURSOR_PREFIX + id).toString('base64url');
}

function idOf(cursor: string): string {
  const id = Buffer.from(cursor, 'base64url').toString().slice(CURSOR_PREFIX.length);
  if (cursorAt(id) === cursor) return id;
  throw new Fault(
    'BAD_USER_INPUT',
    "`after` is not a cursor of `resyncBuckets`. Pass the last page's unchanged.",
  );
}
