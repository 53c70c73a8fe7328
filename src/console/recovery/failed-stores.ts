import { useQuery } from '@tanstack/react-query';
import { request } from '../api/request.js';
import { FailedStoreDocument, type FailedStoreFragment } from '../generated/graphql.js';
import { type IntegrationChoice, useIntegrations, useScope } from '../shell/viewer.js';

/** Each store costs a request. */
export const MAX_STORES = 100;

export interface Store extends FailedStoreFragment {
  integration: IntegrationChoice;
}

export interface Stores {
  data: Store[] | undefined;
  error: Error | null;
  refetch: () => unknown;
  /** There are more integrations than were read. */
  isPartial: boolean;
}

/** The failed store of the integration in scope, or those of all. */
export function useFailedStores(): Stores {
  const { integrationId } = useScope();
  const inScope = useIntegrations()?.filter(({ id, revokedAt }) =>
    integrationId === null ? revokedAt === null : id === integrationId,
  );
  const read = inScope?.slice(0, MAX_STORES) ?? [];
  const { data, error, refetch } = useQuery({
    queryKey: ['failed stores', read],
    queryFn: () =>
      Promise.all(
        read.map(async (integration) => {
          const { failedStore } = await request(FailedStoreDocument, { integrationId: integration.id });
          return { ...failedStore, integration };
        }),
      ),
    enabled: inScope !== undefined,
    refetchInterval: read.length > 10 ? 30_000 : 3000,
  });
  return { data, error, refetch, isPartial: read.length < (inScope?.length ?? 0) };
}
