export const PROFILE_NAMES = ['STANDARD', 'ORTEC', 'OTESSE', 'OFFICERND', 'ONS', 'PLAIN_HMAC'] as const;
export type ProfileName = (typeof PROFILE_NAMES)[number];

export const PAYLOAD_MODES = ['FULL', 'THIN'] as const;
export type PayloadMode = (typeof PAYLOAD_MODES)[number];

export const HTTP_METHODS = ['POST', 'PUT'] as const;
export type HttpMethod = (typeof HTTP_METHODS)[number];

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
}

export interface Header {
  name: string;
  value: string;
}

/** Stored as encrypted JSON. A field added later must be optional, because stored rows lack it. */
export interface SubscriptionCredentials {
  secret: string | null;
  previousSecret: { secret: string; expiresAt: number } | null;
  headers: Header[];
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
