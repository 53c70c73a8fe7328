import type { Caller, Grant } from '../model/access.js';
import type { EntityType, EventType } from '../model/catalogue.js';
import { matchesAny } from '../model/patterns.js';
import type { Store } from '../store/store.js';

/** An integration sees the types that one of its grants covers. */
function visible<Entry extends { name: string }>(
  { directory, clock }: Store,
  caller: Caller,
  entries: Iterable<Entry>,
  patternsOf: (grant: Grant) => string[],
): Entry[] {
  if (caller.kind !== 'INTEGRATION') return [...entries];
  const patterns = [
    ...new Set(directory.view.grantsInForce(caller.integrationId, clock()).flatMap(patternsOf)),
  ];
  return [...entries].filter(({ name }) => matchesAny(patterns, name));
}

export function visibleEventTypes(store: Store, caller: Caller): EventType[] {
  return visible(store, caller, store.directory.view.eventTypes.values(), (grant) => grant.eventTypes);
}

export function visibleEntityTypes(store: Store, caller: Caller): EntityType[] {
  return visible(store, caller, store.directory.view.entityTypes.values(), (grant) => grant.entityTypes);
}
