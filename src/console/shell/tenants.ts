import { useAll, useRead } from '../api/queries.js';
import { GrantsDocument, TenantChoicesDocument } from '../generated/graphql.js';
import { useScope } from './viewer.js';

/** The codes of the tenants that the integration in scope is granted, or of all. */
export function useTenants(): string[] | undefined {
  const { integrationId } = useScope();
  const all = useAll(TenantChoicesDocument, {}, { enabled: integrationId === null });
  const granted = useRead(
    GrantsDocument,
    { integrationId: integrationId! },
    { enabled: integrationId !== null },
  );
  if (integrationId === null) return all.data?.map(({ code }) => code);
  return granted.data && (granted.data.integration?.grants ?? []).map(({ tenant }) => tenant);
}
