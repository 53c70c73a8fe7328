import type {
  Header,
  HttpMethod,
  PayloadMode,
  ProfileName,
  SignatureScheme,
  SubscriptionCredentials,
  SubscriptionSettings,
} from '../../model/subscription.js';
import type { EventFilterInput } from './event-filter.js';

/** A subscription as it would be stored. */
export interface SubscriptionDraft {
  settings: SubscriptionSettings;
  credentials: SubscriptionCredentials;
}

export interface OAuth1Input {
  consumerKey: string;
  consumerSecret: string;
  accessToken?: string | null;
  tokenSecret?: string | null;
  signatureMethod?: string | null;
  realm?: string | null;
}

export interface OAuth2Input {
  tokenUrl: string;
  parameters: unknown;
}

/** All in PEM. */
export interface TlsInput {
  clientCertificate?: string | null;
  clientKey?: string | null;
  caCertificate?: string | null;
}

/** A field left out stays as it is; null resets it. */
export interface SubscriptionUpdateInput {
  url?: string | null;
  eventTypes?: readonly string[] | null;
  name?: string | null;
  description?: string | null;
  tenants?: readonly string[] | null;
  payloadMode?: PayloadMode | null;
  method?: HttpMethod | null;
  headers?: readonly Header[] | null;
  oauth1?: OAuth1Input | null;
  oauth2?: OAuth2Input | null;
  tls?: TlsInput | null;
  retryDelaysSeconds?: readonly number[] | null;
  timeoutSeconds?: number | null;
  apiVersion?: string | null;
  challenge?: boolean | null;
  maxConcurrency?: number | null;
  rateLimitPerSecond?: number | null;
  circuitBreaker?: boolean | null;
  ordered?: boolean | null;
  coalesceSeconds?: number | null;
  skipOwnChanges?: boolean | null;
  filter?: EventFilterInput | null;
}

export interface SubscriptionCreateInput extends SubscriptionUpdateInput {
  url: string;
  eventTypes: readonly string[];
  profile?: ProfileName | null;
  secret?: string | null;
  signatureScheme?: SignatureScheme | null;
}
