/** Each step is a statement of its own, so a walk of any length holds no lock, snapshot or connection. */
import { type EntityHead, nextEntityType, readEntityHeads } from '../store/entity-state/digest-scan.js';
import type { Store } from '../store/store.js';

const ROWS_A_STEP = 2000;

export async function* walkTypes({ database }: Store, tenant: string): AsyncGenerator<string> {
  const after = (type: string): Promise<string | null> =>
    database.session((sql) => nextEntityType(sql, tenant, type));
  for (let type = await after(''); type !== null; type = await after(type)) yield type;
}

export async function* walkEntities(
  { database }: Store,
  start: { tenant: string; type: string; afterId: string },
): AsyncGenerator<EntityHead[]> {
  const query = { ...start, limit: ROWS_A_STEP };
  for (;;) {
    const heads = await database.session((sql) => readEntityHeads(sql, query));
    yield heads;
    if (heads.length < ROWS_A_STEP) return;
    query.afterId = heads.at(-1)!.id;
  }
}
