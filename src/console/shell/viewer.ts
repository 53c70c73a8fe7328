import { createContext, use } from 'react';
import { useSearchParams } from 'react-router';
import { useAll } from '../api/queries.js';
import {
  IntegrationChoicesDocument,
  type IntegrationChoicesQuery,
  type ViewerQuery,
} from '../generated/graphql.js';

export type Viewer = ViewerQuery['viewer'];
export type IntegrationChoice = IntegrationChoicesQuery['page']['nodes'][number];

export const ViewerContext = createContext<Viewer | null>(null);

export interface Scope {
  isAdmin: boolean;
  mayChange: boolean;
  /** The viewer's own, or the one that an admin has chosen. Null for the whole gateway. */
  integrationId: string | null;
}

/** This only decides what is offered. The gateway decides what is allowed. */
export function useScope(): Scope {
  const { kind, readOnly, integration } = use(ViewerContext)!;
  const [search] = useSearchParams();
  return {
    isAdmin: kind === 'ADMIN',
    mayChange: !readOnly,
    integrationId: integration?.id ?? (search.get('integration') || null),
  };
}

/** All for an admin, revoked ones too. Otherwise the viewer's own. Undefined until they have loaded. */
export function useIntegrations(): IntegrationChoice[] | undefined {
  const { integration } = use(ViewerContext)!;
  const { data } = useAll(IntegrationChoicesDocument, {}, { enabled: integration === null });
  return integration ? [{ ...integration, revokedAt: null }] : data;
}

export function useIntegrationNames(): (id: string) => string {
  const names = new Map(useIntegrations()?.map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? id;
}
