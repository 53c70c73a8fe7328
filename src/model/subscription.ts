import type { EventFilter } from './event-filter.js';

export const PROFILE_NAMES = ['STANDARD', 'ORTEC', 'OTESSE', 'OFFICERND', 'ONS', 'PLAIN_HMAC'] as const;
export type ProfileName = (typeof PROFILE_NAMES)[number];

export const PAYLOAD_MODES = ['FULL', 'THIN'] as const;
export type PayloadMode = (typeof PAYLOAD_MODES)[number];

export const HTTP_METHODS = ['POST', 'PUT'] as const;
export type HttpMethod = (typeof HTTP_METHODS)[number];

export const SIGNATURE_SCHEMES = ['HMAC', 'ED25519'] as const;
export type SignatureScheme = (typeof SIGNATURE_SCHEMES)[number];

export const SUBSCRIPTION_STATUSES = ['ACTIVE', 'DISABLED', 'AUTO_DISABLED', 'DELETED'] as const;
export type SubscriptionStatus = (typeof SUBSCRIPTION_STATUSES)[number];

/** Stored as plain JSON. A field added later must be optional, because stored rows lack it. */
export interface SubscriptionSettings {
  url: string;
  eventTypes: string[];
  name: string | null;
  description: string | null;
  /** Null: every granted tenant. */
  tenants: string[] | null;
  profile: ProfileName;
  payloadMode: PayloadMode;
  method: HttpMethod;
  /** Null: the profile's ladder. */
  retryDelaysSeconds: number[] | null;
  /** Null: the profile's timeout. */
  timeoutSeconds: number | null;
  /** The version in links to entities. Null: the default, or a profile that sends no links. */
  apiVersion?: string | null;
  /** Null: the profile's usual signature. */
  signatureScheme?: SignatureScheme | null;
  /** What the receiver verifies with, when the secret is a private key. */
  publicKey?: string | null;
  /** Whether a new URL must answer a challenge before it is saved. */
  challenge?: boolean;
  /** Null: a default that each worker applies by itself. */
  maxConcurrency?: number | null;
  rateLimitPerSecond?: number | null;
  circuitBreaker?: boolean;
  ordered?: boolean;
  coalesceSeconds?: number | null;
  skipOwnChanges?: boolean;
  filter?: EventFilter | null;
  /** The subscription at the stage before, whose next promotion updates this one. */
  promotedFromId?: string;
}

export interface Header {
  name: string;
  value: string;
}

export interface OAuth1Credentials {
  consumerKey: string;
  consumerSecret: string;
  accessToken: string | null;
  tokenSecret: string | null;
  signatureMethod: string;
  realm: string | null;
}

export interface OAuth2Credentials {
  tokenUrl: string;
  parameters: Record<string, string>;
}

/** All in PEM. */
export interface TlsCredentials {
  clientCertificate: string | null;
  clientKey: string | null;
  caCertificate: string | null;
}

/** Stored as encrypted JSON. A field added later must be optional, because stored rows lack it. */
export interface SubscriptionCredentials {
  secret: string | null;
  previousSecret: { secret: string; expiresAt: number } | null;
  headers: Header[];
  oauth1?: OAuth1Credentials | null;
  oauth2?: OAuth2Credentials | null;
  tls?: TlsCredentials | null;
}

export interface Subscription {
  id: string;
  integrationId: string;
  status: SubscriptionStatus;
  statusReason: string | null;
  settings: SubscriptionSettings;
  sealedCredentials: string;
  createdAt: number;
  /** Grows with every change, so it can key a cache. */
  revision: number;
}
