import { timeOfId } from '../model/ids.js';
import { OPERATIONS_TENANT } from '../model/operational-event.js';
import { markNoticesPublished, unpublishedNotices } from '../store/notices.js';
import type { Store } from '../store/store.js';
import type { Publisher } from './publisher.js';

const NOTICES_PER_STEP = 100;

/** Publishes the gateway's own events. Their idempotency keys make a repeat after a crash harmless. */
export async function publishNotices({ database, directory }: Store, publisher: Publisher): Promise<boolean> {
  const notices = await database.session((sql) => unpublishedNotices(sql, NOTICES_PER_STEP));
  if (notices.length === 0) return false;

  await directory.refresh();
  await publisher.publishChecked(
    notices.map(({ id, type, dataJson }) => ({
      tenant: OPERATIONS_TENANT,
      type,
      occurredAt: timeOfId(id),
      entity: null,
      dataJson,
      previousAttributesJson: null,
      parents: null,
      actor: null,
      idempotency: { key: id, contentHash: id },
      size: Buffer.byteLength(dataJson),
    })),
  );
  await database.transaction((sql) =>
    markNoticesPublished(
      sql,
      notices.map(({ id }) => id),
    ),
  );
  return notices.length === NOTICES_PER_STEP;
}
