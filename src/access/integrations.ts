import type { Caller, Integration, Stage } from '../model/access.js';
import { newId } from '../model/ids.js';
import { checkLabel } from '../model/names.js';
import { type Outcome, quote, refuse, under, userError } from '../model/user-error.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import type { Store } from '../store/store.js';
import { issueKey } from './api-keys.js';
import { checkGrant, type GrantInput, putGrant, withdrawGrant } from './grants.js';

const MAX_GRANTS_AT_ONCE = 1000;

export type IntegrationOutcome = Outcome<{ integration: Integration; apiKey: string }>;

/** With its first key. */
export async function addIntegration(
  writer: DirectoryWriter,
  caller: Caller,
  fields: Pick<Integration, 'name' | 'stage' | 'promotedFromId'>,
): Promise<{ integration: Integration; apiKey: string }> {
  const integration = { ...fields, id: newId(writer.now), createdAt: writer.now, revokedAt: null };
  await writer.saveIntegration(integration);
  await writer.audit(caller, {
    action: 'integrationCreate',
    subject: integration.id,
    integrationId: integration.id,
  });
  const { apiKey } = await issueKey(writer, caller, { kind: 'INTEGRATION', integrationId: integration.id });
  return { integration, apiKey };
}

export function createIntegration(
  { directory }: Store,
  caller: Caller,
  input: { name: string; stage?: Stage | null; grants: GrantInput[] },
): Promise<IntegrationOutcome> {
  const { name, grants } = input;
  const stage = input.stage ?? 'PRODUCTION';
  return directory.change(async (writer, view) => {
    if (grants.length > MAX_GRANTS_AT_ONCE) {
      return refuse(
        'TOO_LARGE',
        ['input', 'grants'],
        `Give at most ${MAX_GRANTS_AT_ONCE} grants, and add more with grantSet.`,
      );
    }
    const userErrors = checkLabel(name, ['input', 'name']);
    grants.forEach((grant, index) => {
      const errors = checkGrant(grant, stage, view, writer.now);
      if (grants.findIndex(({ tenant }) => tenant === grant.tenant) < index) {
        errors.push(
          userError('INVALID', ['tenant'], `${quote(grant.tenant)} is granted twice. Merge the two grants.`),
        );
      }
      userErrors.push(...under(['input', 'grants', index], errors));
    });
    if (userErrors.length > 0) return { userErrors };

    const created = await addIntegration(writer, caller, { name, stage, promotedFromId: null });
    for (const grant of grants) await putGrant(writer, view, caller, created.integration, grant);
    return { ...created, userErrors };
  });
}

export function updateIntegration(
  { directory }: Store,
  caller: Caller,
  id: string,
  input: { name?: string | null },
): Promise<IntegrationOutcome> {
  return directory.change(async (writer, view) => {
    const { integration: current, userErrors } = view.integrationFor(caller, id, ['id']);
    userErrors.push(...checkLabel(input.name === null ? '' : input.name, ['input', 'name']));
    if (!current || userErrors.length > 0) return { userErrors };
    const integration = { ...current, name: input.name ?? current.name };
    await writer.saveIntegration(integration);
    await writer.audit(caller, { action: 'integrationUpdate', subject: id, integrationId: id });
    return { integration, userErrors };
  });
}

/** For good. Its keys and certificates stop working, its grants end, and its subscriptions are deleted. */
export function revokeIntegration(
  { directory }: Store,
  caller: Caller,
  id: string,
): Promise<IntegrationOutcome> {
  return directory.change(async (writer, view) => {
    const { integration: current, userErrors } = view.integrationFor(caller, id, ['id']);
    if (!current) return { userErrors };
    const revokedAt = writer.now;
    const isOwn = (credential: { integrationId: string | null; revokedAt: number | null }): boolean =>
      credential.integrationId === id && credential.revokedAt === null;

    for (const key of [...view.keys.values()].filter(isOwn)) await writer.saveKey({ ...key, revokedAt });
    for (const certificate of [...view.certificates.values()].filter(isOwn))
      await writer.saveCertificate({ ...certificate, revokedAt });
    for (const grant of view.grantsOf(id)) await withdrawGrant(writer, view, caller, grant);
    const subscriptions = view.liveSubscriptionsOf(id);
    for (const subscription of subscriptions) {
      await writer.saveSubscription({
        ...subscription,
        status: 'DELETED',
        statusReason: 'The integration was revoked.',
      });
    }
    await writer.scheduleReview(subscriptions);

    const integration = { ...current, revokedAt };
    await writer.saveIntegration(integration);
    await writer.audit(caller, { action: 'integrationRevoke', subject: id, integrationId: id });
    return { integration, userErrors };
  });
}
