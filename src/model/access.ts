import type { EventScope } from './event.js';
import { Fault } from './fault.js';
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
  /** The same system at the stage before. */
  promotedFromId: string | null;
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

export interface ClientCertificate {
  id: string;
  integrationId: string;
  /** SHA-256 of the certificate, in lower-case hex. */
  fingerprint: string;
  subject: string;
  validFrom: number;
  expiresAt: number;
  revokedAt: number | null;
}

/** Who makes a request. `keyId` names the key, certificate or portal link; null is the settings' admin key. */
export type Caller =
  | { kind: 'ADMIN'; keyId: string | null }
  | { kind: 'PUBLISHER'; keyId: string; tenants: string[] | null }
  | {
      kind: 'INTEGRATION';
      keyId: string;
      integrationId: string;
      via: 'KEY' | 'CERTIFICATE' | 'PORTAL';
      readOnly: boolean;
    };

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

/** The integration that a call is limited to: an integration's own, or the one that an admin names, if any. */
export function integrationScope(caller: Caller, named: string | null | undefined): string | null {
  if (caller.kind === 'ADMIN') return named ?? null;
  if (caller.kind === 'INTEGRATION' && (named ?? caller.integrationId) === caller.integrationId)
    return caller.integrationId;
  throw new Fault('FORBIDDEN', 'This key may not act for that integration. Leave `integrationId` out.');
}
