import type { Caller, Stage, Tenant } from '../model/access.js';
import { checkLabel, checkName, MAX_TENANT_CODE_LENGTH } from '../model/names.js';
import { OPERATIONS_TENANT } from '../model/operational-event.js';
import { type Outcome, quote, refuse } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import type { Store } from '../store/store.js';
import { withdrawGrant } from './grants.js';

export type TenantOutcome = Outcome<{ tenant: Tenant }>;

export function createTenant(
  { directory }: Store,
  caller: Caller,
  input: { code: string; name?: string | null; stage?: Stage | null },
): Promise<TenantOutcome> {
  const { code, name = null } = input;
  return directory.change(async (writer, view) => {
    const userErrors = [
      ...checkName(code, ['input', 'code'], MAX_TENANT_CODE_LENGTH),
      ...checkLabel(name, ['input', 'name']),
    ];
    if (userErrors.length > 0) return { userErrors };
    if (view.tenants.has(code)) {
      const remedy = view.activeTenant(code)
        ? 'Choose another code.'
        : 'It was revoked: use tenantRestore, or choose another code.';
      return refuse('ALREADY_EXISTS', ['input', 'code'], `The tenant ${quote(code)} exists. ${remedy}`);
    }
    const tenant = { code, name, stage: input.stage ?? 'PRODUCTION', createdAt: writer.now, revokedAt: null };
    await writer.addTenant(tenant);
    await writer.audit(caller, { action: 'tenantCreate', subject: code });
    return { tenant, userErrors };
  });
}

export async function updateTenant(
  store: Store,
  caller: Caller,
  code: string,
  input: { name?: string | null },
): Promise<TenantOutcome> {
  const userErrors = checkLabel(input.name, ['input', 'name']);
  if (userErrors.length > 0) return { userErrors };
  return changeTenant(store, caller, { code, action: 'tenantUpdate' }, (tenant) =>
    Promise.resolve({ ...tenant, name: input.name === undefined ? tenant.name : input.name }),
  );
}

/** Revokes every grant on it too. Its data stays. */
export function revokeTenant(store: Store, caller: Caller, code: string): Promise<TenantOutcome> {
  return changeTenant(store, caller, { code, action: 'tenantRevoke' }, async (tenant, writer, view) => {
    for (const grant of view.grantsOn(code)) await withdrawGrant(writer, view, caller, grant);
    return { ...tenant, revokedAt: tenant.revokedAt ?? writer.now };
  });
}

export function restoreTenant(store: Store, caller: Caller, code: string): Promise<TenantOutcome> {
  return changeTenant(store, caller, { code, action: 'tenantRestore' }, (tenant) =>
    Promise.resolve({ ...tenant, revokedAt: null }),
  );
}

function changeTenant(
  { directory }: Store,
  caller: Caller,
  { code, action }: { code: string; action: string },
  change: (tenant: Tenant, writer: DirectoryWriter, view: DirectoryView) => Promise<Tenant>,
): Promise<TenantOutcome> {
  return directory.change(async (writer, view) => {
    const current = view.tenants.get(code);
    if (!current)
      return refuse(
        'NOT_FOUND',
        ['code'],
        `There is no tenant ${quote(code)}. Check the code; case matters.`,
      );
    if (code === OPERATIONS_TENANT)
      return refuse('INVALID', ['code'], 'This tenant is built in, and cannot be changed.');
    const tenant = await change(current, writer, view);
    await writer.saveTenant(tenant);
    await writer.audit(caller, { action, subject: code });
    return { tenant, userErrors: [] };
  });
}
