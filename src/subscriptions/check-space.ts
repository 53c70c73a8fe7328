import { memoize } from '../model/lazy.js';
import type { Subscription } from '../model/subscription.js';
import { type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';

const MIB = 1024 * 1024;
const BYTES_PER_SUBSCRIPTION = 32 * 1024;

type Stored = Pick<Subscription, 'id' | 'integrationId' | 'settings' | 'sealedCredentials'>;

const bytesOf = memoize(
  ({ settings, sealedCredentials }: Stored) =>
    Buffer.byteLength(JSON.stringify(settings)) + sealedCredentials.length,
);

/**
 * Every process keeps every subscription in memory, deleted ones too, and one can take most of a megabyte. A
 * limit on their number alone would let an integration fill the heap, and again after each restart.
 */
export function checkSpace(view: DirectoryView, maxSubscriptions: number, next: Stored): UserError[] {
  const current = view.subscriptions.get(next.id);
  const growth = bytesOf(next) - (current ? bytesOf(current) : 0);
  const used = view.subscriptionsOf(next.integrationId).reduce((sum, each) => sum + bytesOf(each), 0);
  const limitMib = Math.ceil((maxSubscriptions * BYTES_PER_SUBSCRIPTION) / MIB);
  if (growth <= 0 || used + growth <= limitMib * MIB) return [];
  const message =
    `The integration's subscriptions, deleted ones included, may take ${limitMib} MiB together. ` +
    'Shorten their headers, credentials or lists, or raise HOOKWELL_MAX_SUBSCRIPTIONS.';
  return [userError('TOO_LARGE', ['input'], message)];
}
