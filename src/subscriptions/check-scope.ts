import { OPERATIONAL_EVENT_TYPES, OPERATIONS_TENANT } from '../model/operational-event.js';
import { matchesAny, matchesPattern, patternsOverlap } from '../model/patterns.js';
import { suggestion } from '../model/suggestion.js';
import { quote, type UserError, userError } from '../model/user-error.js';
import type { Store } from '../store/store.js';
import type { SubscriptionUpdateInput } from './settings/inputs.js';

type Scope = Pick<SubscriptionUpdateInput, 'eventTypes' | 'tenants'>;

/** Refuses what no grant could ever let through. Only what the input names is checked. */
export function checkGranted(
  { directory, clock }: Store,
  integrationId: string,
  { eventTypes, tenants }: Scope,
): UserError[] {
  const grants = directory.view.grantsInForce(integrationId, clock());
  const tenantErrors = (tenants ?? []).flatMap((code, index) =>
    grants.some(({ tenant }) => tenant === code)
      ? []
      : [
          userError(
            'NOT_GRANTED',
            ['tenants', index],
            `The integration has no grant on ${quote(code)}. Ask an admin for one.`,
          ),
        ],
  );
  const granted = [...new Set(grants.flatMap((grant) => grant.eventTypes))];
  const typeErrors = (eventTypes ?? []).flatMap((pattern, index) =>
    pattern === '*' || granted.some((other) => patternsOverlap(pattern, other))
      ? []
      : [
          userError(
            'NOT_GRANTED',
            ['eventTypes', index],
            `No grant covers ${quote(pattern)}. Ask an admin for one.${suggestion(pattern, granted)}`,
          ),
        ],
  );
  return [...tenantErrors, ...typeErrors];
}

/** Points out patterns that match nothing in a catalogue that is in use. Suggests only granted types. */
export function catalogueWarnings(
  { directory: { view }, clock }: Store,
  integrationId: string,
  { eventTypes }: Scope,
): UserError[] {
  if (view.eventTypes.size === 0 || !eventTypes) return [];
  const grants = view.grantsInForce(integrationId, clock());
  const known = [...view.eventTypes.keys()].filter((name) =>
    grants.some((grant) => matchesAny(grant.eventTypes, name)),
  );
  if (grants.some(({ tenant }) => tenant === OPERATIONS_TENANT)) known.push(...OPERATIONAL_EVENT_TYPES);
  return eventTypes.flatMap((pattern, index) => {
    if (pattern === '*' || known.some((name) => matchesPattern(pattern, name))) return [];
    const message = `${quote(pattern)} matches no event type in the catalogue.${suggestion(pattern, known)}`;
    return [userError('NOT_FOUND', ['input', 'eventTypes', index], message)];
  });
}
