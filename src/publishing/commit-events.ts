import type { Clock } from '../model/clock.js';
import type { EntityChange } from '../model/event.js';
import type { Handover } from '../model/handover.js';
import { newId } from '../model/ids.js';
import type { Outcome } from '../model/user-error.js';
import type { Sql } from '../store/database/sql.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import { insertEvents } from '../store/events.js';
import { EntityLedger } from './entity-ledger.js';
import { FanOut, type PlacedEvent } from './fan-out.js';
import { IdempotencyKeys } from './idempotency.js';
import type { CheckedEvent, PublishedEvent, PublishRules } from './inputs.js';
import { findLoops } from './loop-guard.js';
import type { Router } from './router.js';

export type PublishOutcome = Outcome<{ events: PublishedEvent[] }>;

export interface CommitContext {
  router: Router;
  view: DirectoryView;
  rules: PublishRules;
  clock: Clock;
  handover: Handover | null;
}

export interface Committed {
  /** One for each request. */
  outcomes: PublishOutcome[];
  placed: PlacedEvent[];
  fanOut: FanOut;
}

/** Writes several callers' events, entity state and deliveries. A request with a conflict is left out whole. */
export async function commitEvents(
  sql: Sql,
  requests: readonly (readonly CheckedEvent[])[],
  { router, view, rules, clock, handover }: CommitContext,
): Promise<Committed> {
  const all = requests.flat();
  const versioned = all.flatMap(({ tenant, entity }) =>
    entity?.sourceVersion == null ? [] : [{ tenant, ...entity }],
  );
  const ledger = await EntityLedger.open(
    sql,
    all.map(({ tenant }) => tenant),
    versioned,
  );
  const keys = await IdempotencyKeys.load(sql, all);
  // Read under the lock, so that ids follow positions.
  const now = clock();

  const placed: PlacedEvent[] = [];
  const accept = (checked: CheckedEvent): PublishedEvent => {
    const firstId = keys.firstEventId(checked);
    if (firstId !== undefined) return { id: firstId, duplicate: true };
    const id = newId(now);
    keys.remember(checked, id);
    placed.push(place(checked, id, ledger, now));
    return { id, duplicate: false };
  };
  const outcomes = requests.map((request): PublishOutcome => {
    const userErrors = keys.conflictsOf(request);
    return userErrors.length > 0 ? { userErrors } : { events: request.map(accept), userErrors };
  });

  const events = placed.map(({ event }) => event);
  await insertEvents(sql, events);
  await keys.save(sql);
  await ledger.save(sql);
  const fanOut = new FanOut(router, await findLoops(sql, events, { view, rules, now }), now, handover);
  await fanOut.write(sql, placed);
  return { outcomes, placed, fanOut };
}

function place(checked: CheckedEvent, id: string, ledger: EntityLedger, now: number): PlacedEvent {
  const { tenant, type, dataJson, previousAttributesJson, parents, actor, size } = checked;
  const position = ledger.nextPosition(tenant);
  const entity = checked.entity && applyChange(checked, { eventId: id, position, now }, ledger);
  const occurredAt = checked.occurredAt ?? now;
  const event = { id, tenant, type, occurredAt, entity, dataJson, previousAttributesJson, parents, actor };
  return { event, position, size, freshDeliveries: 0 };
}

function applyChange(
  { tenant, entity, dataJson }: CheckedEvent,
  { eventId, position, now }: { eventId: string; position: number; now: number },
  ledger: EntityLedger,
): EntityChange {
  const { type, id, change, sourceVersion } = entity!;
  if (change === 'CUSTOM' || ledger.compare({ tenant, type, id }, sourceVersion) === 'older') {
    return { type, id, change, version: null };
  }
  const isDeletion = change === 'DELETE';
  ledger.write({
    tenant,
    type,
    id,
    version: position,
    sourceVersion,
    deletedByEventId: isDeletion ? eventId : null,
    updatedAt: now,
    dataJson: isDeletion ? null : dataJson,
    eventId,
  });
  return { type, id, change, version: String(position) };
}
