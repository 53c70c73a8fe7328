import type { EventScope } from './event.js';
import { matchesAny } from './patterns.js';

export const STAGES = ['DEVELOPMENT', 'STAGING', 'PRODUCTION'] as const;
export type Stage = (typeof STAGES)[number];

export const API_KEY_KINDS = ['ADMIN', 'PUBLISHER', 'INTEGRATION'] as const;
export type ApiKeyKind = (typeof API_KEY_KINDS)[number];

export interface Tenant {
  code: string;
  name: string | null;
  stage: Stage;
  createdAt: number;
  revokedAt: number | null;
}

export interface Integration {
  id: string;
  name: string;
  stage: Stage;
  createdAt: number;
  revokedAt: number | null;
}

export interface Grant {
  integrationId: string;
  tenant: string;
  eventTypes: string[];
  entityTypes: string[];
  expiresAt: number | null;
  revokedAt: number | null;
}

export interface ApiKey {
  id: string;
  kind: ApiKeyKind;
  name: string | null;
  hash: string;
  /** The key's last characters, by which its holder recognises it. */
  hint: string;
  integrationId: string | null;
  /** A publisher's tenants; null for all. */
  tenants: string[] | null;
  createdAt: number;
  revokedAt: number | null;
}

/** Who makes a request. `keyId` is null for the admin key from the settings. */
export type Caller =
  | { kind: 'ADMIN'; keyId: string | null }
  | { kind: 'PUBLISHER'; keyId: string; tenants: string[] | null }
  | { kind: 'INTEGRATION'; keyId: string | null; integrationId: string };

export function isInForce(grant: Grant, now: number): boolean {
  return grant.revokedAt === null && (grant.expiresAt === null || now < grant.expiresAt);
}

export function grantCovers(grant: Grant, { eventType, entityType }: EventScope): boolean {
  return (
    matchesAny(grant.eventTypes, eventType) &&
    (entityType === null || matchesAny(grant.entityTypes, entityType))
  );
}

export function mayManage(caller: Caller, integrationId: string): boolean {
  return caller.kind === 'ADMIN' || (caller.kind === 'INTEGRATION' && caller.integrationId === integrationId);
}
