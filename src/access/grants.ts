import type { Caller, Grant, Integration, Stage } from '../model/access.js';
import { checkPatterns } from '../model/names.js';
import { type Outcome, quote, refuse, under, type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import type { Store } from '../store/store.js';

export interface GrantInput {
  tenant: string;
  eventTypes: string[];
  entityTypes: string[];
  expiresAt?: number | null;
}

export type GrantOutcome = Outcome<{ grant: Grant }>;

/** This check is what keeps events, redeliveries and resyncs within their stage. */
export function checkGrantedTenant(code: string, stage: Stage, view: DirectoryView): UserError[] {
  const tenant = view.activeTenant(code);
  if (!tenant)
    return [
      userError('NOT_FOUND', null, `There is no tenant ${quote(code)}. Create it first; case matters.`),
    ];
  if (tenant.stage === stage) return [];
  return [
    userError(
      'INVALID',
      null,
      `${quote(code)} is a ${tenant.stage} tenant. Grant a ${stage} integration only ${stage} tenants.`,
    ),
  ];
}

export function checkGrant(input: GrantInput, stage: Stage, view: DirectoryView, now: number): UserError[] {
  const hasExpired = input.expiresAt != null && input.expiresAt <= now;
  return [
    ...under(['tenant'], checkGrantedTenant(input.tenant, stage, view)),
    ...checkPatterns(input.eventTypes, ['eventTypes']),
    ...checkPatterns(input.entityTypes, ['entityTypes']),
    ...(hasExpired
      ? [userError('INVALID', ['expiresAt'], 'This time has passed. Give a later one, or revoke the grant.')]
      : []),
  ];
}

/** Creates or replaces, and has the waiting deliveries checked against it. */
export async function putGrant(
  writer: DirectoryWriter,
  view: DirectoryView,
  caller: Caller,
  integration: Integration,
  input: GrantInput,
): Promise<Grant> {
  const { tenant, expiresAt = null } = input;
  const [eventTypes, entityTypes] = [[...new Set(input.eventTypes)], [...new Set(input.entityTypes)]];
  const grant = {
    integrationId: integration.id,
    tenant,
    eventTypes,
    entityTypes,
    expiresAt,
    revokedAt: null,
  };
  await writer.saveGrant(grant);
  if (view.grantsOf(integration.id).some((other) => other.tenant === tenant))
    await writer.scheduleReview(view.liveSubscriptionsOf(integration.id));
  const detail = `Event types: ${eventTypes.join(', ') || 'none'}. Entity types: ${entityTypes.join(', ') || 'none'}.`;
  await writer.audit(caller, { action: 'grantSet', subject: tenant, integrationId: integration.id, detail });
  return grant;
}

export async function withdrawGrant(
  writer: DirectoryWriter,
  view: DirectoryView,
  caller: Caller,
  grant: Grant,
): Promise<Grant> {
  const { integrationId, tenant } = grant;
  const revoked = { ...grant, revokedAt: writer.now };
  await writer.saveGrant(revoked);
  await writer.scheduleReview(view.liveSubscriptionsOf(integrationId));
  await writer.audit(caller, { action: 'grantRevoke', subject: tenant, integrationId });
  return revoked;
}

export function setGrant(
  { directory }: Store,
  caller: Caller,
  integrationId: string,
  input: GrantInput,
): Promise<GrantOutcome> {
  return directory.change(async (writer, view) => {
    const { integration, userErrors } = view.integrationFor(caller, integrationId, ['integrationId']);
    if (integration)
      userErrors.push(...under(['input'], checkGrant(input, integration.stage, view, writer.now)));
    if (!integration || userErrors.length > 0) return { userErrors };
    return { grant: await putGrant(writer, view, caller, integration, input), userErrors };
  });
}

export function revokeGrant(
  { directory }: Store,
  caller: Caller,
  integrationId: string,
  tenant: string,
): Promise<GrantOutcome> {
  return directory.change(async (writer, view) => {
    const { integration, userErrors } = view.integrationFor(caller, integrationId, ['integrationId']);
    if (!integration) return { userErrors };
    const grant = view.grantsOf(integrationId).find((each) => each.tenant === tenant);
    if (!grant)
      return refuse(
        'NOT_FOUND',
        ['tenant'],
        `The integration has no grant on ${quote(tenant)}. Check the code.`,
      );
    return { grant: await withdrawGrant(writer, view, caller, grant), userErrors };
  });
}
