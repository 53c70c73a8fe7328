import type { Caller } from '../model/access.js';
import { Fault } from '../model/fault.js';
import { checkPatterns } from '../model/names.js';
import { patternsOverlap } from '../model/patterns.js';
import { quote } from '../model/user-error.js';
import type { Store } from '../store/store.js';

/** The patterns of the entity types that the caller may read in a tenant. Throws if there is no grant. */
export function readableTypes(
  { directory: { view }, clock }: Store,
  caller: Caller,
  tenant: string,
): readonly string[] {
  if (caller.kind === 'ADMIN') {
    if (view.tenants.has(tenant)) return ['*'];
    throw new Fault('BAD_USER_INPUT', `There is no tenant ${quote(tenant)}. Check the code; case matters.`);
  }
  const grant =
    caller.kind === 'INTEGRATION' ? view.grantInForce(caller.integrationId, tenant, clock()) : undefined;
  if (grant) return grant.entityTypes;
  throw new Fault('FORBIDDEN', `This key has no grant on the tenant ${quote(tenant)}. Ask an admin for one.`);
}

/** Checks an `entityTypes` argument. Null stands for all that is readable. */
export function checkRequestedTypes(requested: readonly string[] | null, readable: readonly string[]): void {
  if (requested === null) return;
  const [error] = checkPatterns(requested, []);
  if (error) throw new Fault('BAD_USER_INPUT', `\`entityTypes\`: ${error.message}`);
  if (requested.length === 0)
    throw new Fault('BAD_USER_INPUT', '`entityTypes` is empty. Leave it out to get every type.');
  if (!requested.some((pattern) => readable.some((granted) => patternsOverlap(pattern, granted)))) {
    throw new Fault('FORBIDDEN', 'This key is granted none of these entity types. Ask an admin for a grant.');
  }
}
