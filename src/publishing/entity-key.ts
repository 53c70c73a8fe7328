import { createHash } from 'node:crypto';
import type { StoredEvent } from '../model/event.js';

/** A stored format: a short name for an event's entity, as seen by one subscription or by all. */
export function entityKeyOf({ tenant, entity }: StoredEvent, subscriptionId = ''): string {
  return createHash('sha256')
    .update(`${subscriptionId} ${tenant} ${entity!.type} ${entity!.id}`)
    .digest('base64url');
}
