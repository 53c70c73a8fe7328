import { createHash, randomBytes } from 'node:crypto';
import type { ApiKey, ApiKeyKind, Caller } from '../model/access.js';
import { changedFields } from '../model/audit.js';
import { newId } from '../model/ids.js';
import { checkLabel } from '../model/names.js';
import { type Outcome, quote, refuse, type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import type { Store } from '../store/store.js';

const PREFIXES: Record<ApiKeyKind, string> = { ADMIN: 'hwa', PUBLISHER: 'hwp', INTEGRATION: 'hwi' };

export interface ApiKeyInput {
  kind: ApiKeyKind;
  name?: string | null;
  integrationId?: string | null;
  tenants?: string[] | null;
}

export type ApiKeyOutcome = Outcome<{ key: ApiKey; apiKey: string }>;

/** Keys are 256 random bits, so a fast hash is as safe as a slow one. */
export function hashOfKey(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export async function issueKey(
  writer: DirectoryWriter,
  caller: Caller,
  input: ApiKeyInput,
): Promise<{ key: ApiKey; apiKey: string }> {
  const { kind, name = null, integrationId = null, tenants = null } = input;
  const apiKey = `${PREFIXES[kind]}_${randomBytes(32).toString('base64url')}`;
  const { now } = writer;
  const key = {
    id: newId(now),
    kind,
    name,
    hash: hashOfKey(apiKey),
    hint: apiKey.slice(-4),
    integrationId,
    tenants,
    createdAt: now,
    revokedAt: null,
  };
  await writer.saveKey(key);
  await writer.audit(caller, {
    action: 'apiKeyCreate',
    subject: key.id,
    integrationId,
    detail: `Kind: ${kind}.`,
  });
  return { key, apiKey };
}

export function createApiKey(
  { directory }: Store,
  caller: Caller,
  input: ApiKeyInput,
): Promise<ApiKeyOutcome> {
  return directory.change(async (writer, view) => {
    const userErrors = [
      ...checkLabel(input.name, ['input', 'name']),
      ...checkKeyTenants(input.kind, input.tenants, view),
    ];
    const field = ['input', 'integrationId'];
    if (input.kind === 'INTEGRATION')
      userErrors.push(...view.integrationFor(caller, input.integrationId, field).userErrors);
    else if (input.integrationId != null)
      userErrors.push(
        userError('INVALID', field, 'Only an INTEGRATION key has an integration. Leave this out.'),
      );
    return userErrors.length > 0
      ? { userErrors }
      : { ...(await issueKey(writer, caller, input)), userErrors };
  });
}

export function updateApiKey(
  { directory }: Store,
  caller: Caller,
  id: string,
  input: Pick<ApiKeyInput, 'name' | 'tenants'>,
): Promise<ApiKeyOutcome> {
  return directory.change(async (writer, view) => {
    const current = view.keys.get(id);
    if (current?.revokedAt !== null)
      return refuse('NOT_FOUND', ['id'], 'There is no such key, or it was revoked. Check the id.');
    const userErrors = [
      ...checkLabel(input.name, ['input', 'name']),
      ...checkKeyTenants(current.kind, input.tenants, view),
    ];
    if (userErrors.length > 0) return { userErrors };
    const { name = current.name, tenants = current.tenants } = input;
    const key = { ...current, name, tenants };
    await writer.saveKey(key);
    await writer.audit(caller, {
      action: 'apiKeyUpdate',
      subject: id,
      integrationId: key.integrationId,
      detail: changedFields(input),
    });
    return { key, userErrors };
  });
}

export function revokeApiKey({ directory }: Store, caller: Caller, id: string): Promise<ApiKeyOutcome> {
  return directory.change(async (writer, view) => {
    const current = view.keys.get(id);
    if (!current) return refuse('NOT_FOUND', ['id'], 'There is no such key. Check the id.');
    const key = { ...current, revokedAt: current.revokedAt ?? writer.now };
    await writer.saveKey(key);
    await writer.audit(caller, { action: 'apiKeyRevoke', subject: id, integrationId: key.integrationId });
    return { key, userErrors: [] };
  });
}

function checkKeyTenants(
  kind: ApiKeyKind,
  tenants: string[] | null | undefined,
  view: DirectoryView,
): UserError[] {
  const field = ['input', 'tenants'];
  if (tenants == null) return [];
  if (kind !== 'PUBLISHER')
    return [userError('INVALID', field, 'Only a PUBLISHER key is limited to tenants. Leave this out.')];
  if (tenants.length === 0)
    return [userError('INVALID', field, 'An empty list allows nothing. Use null for every tenant.')];
  return tenants.flatMap((code, index) =>
    view.activeTenant(code)
      ? []
      : [userError('NOT_FOUND', [...field, index], `There is no tenant ${quote(code)}. Create it first.`)],
  );
}
