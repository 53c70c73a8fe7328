import { chunks, groupBy } from '../model/chunks.js';
import { SECOND } from '../model/clock.js';
import type { StoredEvent } from '../model/event.js';
import type { Subscription } from '../model/subscription.js';
import { timeoutSecondsOf } from '../profiles/registry.js';
import type { Runtime } from '../runtime.js';
import type { Sql } from '../store/database/sql.js';
import {
  type Claimable,
  findClaimable,
  findProbe,
  takeLeases,
} from '../store/deliveries/claim-deliveries.js';
import { holdBackFollowers } from '../store/deliveries/entity-queues.js';
import { findEvents } from '../store/events.js';
import type { Lane } from './lane.js';

/** Beyond the call's timeout: time to record its outcome. */
const LEASE_MARGIN = 20 * SECOND;
const MAX_BYTES_PER_CLAIM = 16 * 1024 * 1024;

export interface Want {
  lane: Lane;
  /** What `count` was worked out from. */
  subscription: Subscription;
  count: number;
}

export interface Claimed {
  deliveries: { claim: Claimable; event: StoredEvent }[];
  /** The lanes that had nothing more to give. */
  drained: Set<Lane>;
}

export function leaseEnd({ settings }: Subscription, now: number): number {
  return now + timeoutSecondsOf(settings) * SECOND + LEASE_MARGIN;
}

/** Leases deliveries for several lanes at once, and loads their events. */
export async function claim(runtime: Runtime, wants: readonly Want[]): Promise<Claimed> {
  const { database, directory, clock, processId: workerId } = runtime;
  const found = await database.session((sql) => findFor(sql, wants, clock()));
  if (found.some(({ revision }) => revision !== directory.view.revision)) await directory.refresh();

  // A subscription that has just changed waits for the next claim, which goes by its new limits.
  const current = wants.filter(
    ({ subscription }) => directory.view.subscriptions.get(subscription.id) === subscription,
  );
  const { wanted, drained } = choose(current, found, clock());
  if (wanted.length === 0) return { deliveries: [], drained };

  const now = clock();
  const until = Math.max(...current.map(({ subscription }) => leaseEnd(subscription, now)));
  const leased = await database.session((sql) => takeLeases(sql, wanted, { workerId, now, until }));
  return { deliveries: await withEvents(runtime, await withoutFollowers(runtime, leased)), drained };
}

async function findFor(sql: Sql, wants: readonly Want[], now: number): Promise<Claimable[]> {
  const found = await findClaimable(
    sql,
    wants.map(({ subscription, count }) => ({ subscriptionId: subscription.id, count })),
    now,
  );
  for (const { subscription, lane } of wants) {
    if (!lane.gate?.isOpen || found.some(({ subscriptionId }) => subscriptionId === subscription.id))
      continue;
    const probes = await findProbe(sql, subscription.id, lane.gate.probedId, now);
    lane.gate.probedId = probes[0]?.id ?? '';
    if (probes.length === 0) lane.gate.noteNothingToProbe(now);
    found.push(...probes);
  }
  return found;
}

function choose(
  wants: readonly Want[],
  found: readonly Claimable[],
  now: number,
): { wanted: Claimable[]; drained: Set<Lane> } {
  const bySubscription = groupBy(found, (row) => row.subscriptionId);
  const wanted: Claimable[] = [];
  const drained = new Set<Lane>();
  let bytesLeft = MAX_BYTES_PER_CLAIM;
  for (const { lane, subscription, count } of wants) {
    if (bytesLeft <= 0) break;
    const rows = bySubscription.get(lane.subscriptionId) ?? [];
    // A publish may have reserved some of it since `count` was worked out.
    const room = Math.min(count, lane.room(subscription.settings, now));
    if (room <= 0 && rows.length > 0) continue;
    const limits = {
      count: room,
      bytes: Math.min(lane.freeBytes, bytesLeft),
      bytesOf: (row: Claimable) => row.size,
    };
    const fitting = chunks(rows, limits).next().value ?? [];
    if (fitting.length === rows.length && rows.length < count) drained.add(lane);
    for (const row of fitting) bytesLeft -= row.size;
    lane.leasing = fitting.length;
    wanted.push(...fitting);
  }
  return { wanted, drained };
}

async function withoutFollowers(
  { database, directory, processId }: Runtime,
  leased: readonly Claimable[],
): Promise<readonly Claimable[]> {
  const ordered = leased.filter(
    (row) => row.entityKey !== null && directory.view.subscriptions.get(row.subscriptionId)?.settings.ordered,
  );
  if (ordered.length === 0) return leased;
  const heldIds = new Set(
    await database.pipelinedTransaction((sql) => holdBackFollowers(sql, ordered, processId)),
  );
  return leased.filter(({ id }) => !heldIds.has(id));
}

async function withEvents(
  { database, recentEvents }: Runtime,
  claims: readonly Claimable[],
): Promise<Claimed['deliveries']> {
  const recent = claims.map(({ eventId }) => recentEvents.take(eventId));
  const missingIds = new Set(claims.filter((_, index) => !recent[index]).map(({ eventId }) => eventId));
  const stored =
    missingIds.size === 0 ? null : await database.session((sql) => findEvents(sql, [...missingIds]));
  return claims.map((claim, index) => ({ claim, event: recent[index] ?? stored!.get(claim.eventId)! }));
}
