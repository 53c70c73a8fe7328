import type {
  HeaderInput,
  HttpMethod,
  PayloadMode,
  Profile,
  SignatureScheme,
  SubscriptionFragment,
} from '../../generated/graphql.js';
import { type Condition, conditionsOf } from '../conditions.js';

/** The form's text. Credentials cannot be read back, so an edit keeps or replaces them whole. */
export interface Values {
  integrationId: string;
  name: string;
  description: string;
  url: string;
  method: HttpMethod;
  eventTypes: string;
  tenants: string;
  profile: Profile;
  signatureScheme: SignatureScheme;
  payloadMode: PayloadMode | '';
  secret: string;
  sendTest: boolean;

  setsHeaders: boolean;
  headers: HeaderInput[];
  oauth: 'KEEP' | 'NONE' | 'OAUTH1' | 'OAUTH2';
  oauth1: Record<
    'consumerKey' | 'consumerSecret' | 'accessToken' | 'tokenSecret' | 'realm' | 'signatureMethod',
    string
  >;
  oauth2: { tokenUrl: string; parameters: HeaderInput[] };
  setsTls: boolean;
  tls: Record<'clientCertificate' | 'clientKey' | 'caCertificate', string>;

  timeoutSeconds: string;
  retryDelaysSeconds: string;
  maxConcurrency: string;
  rateLimitPerSecond: string;
  coalesceSeconds: string;
  apiVersion: string;
  challenge: boolean;
  circuitBreaker: boolean;
  ordered: boolean;
  skipOwnChanges: boolean;
  filter: { data: Condition[]; changedAttributes: string };
}

export const NO_RETRIES = 'none';

/** Those of a subscription, or of an empty form. */
export function valuesOf(saved?: SubscriptionFragment): Values {
  const text = (value: string | number | null | undefined): string => String(value ?? '');
  const has = saved?.authentication;
  return {
    integrationId: text(saved?.integration.id),
    name: text(saved?.name),
    description: text(saved?.description),
    url: text(saved?.url),
    method: saved?.method ?? 'POST',
    eventTypes: text(saved?.eventTypes.join(', ')),
    tenants: text(saved?.tenants?.join(', ')),
    profile: saved?.profile ?? 'STANDARD',
    signatureScheme: saved?.signatureScheme ?? 'HMAC',
    payloadMode: saved?.payloadMode ?? '',
    secret: '',
    sendTest: true,

    setsHeaders: !has?.headerNames.length,
    headers: has?.headerNames.map((name) => ({ name, value: '' })) ?? [],
    oauth: has?.oauth1 || has?.oauth2 ? 'KEEP' : 'NONE',
    oauth1: {
      consumerKey: '',
      consumerSecret: '',
      accessToken: '',
      tokenSecret: '',
      realm: '',
      signatureMethod: 'HMAC-SHA256',
    },
    oauth2: {
      tokenUrl: '',
      parameters: [
        { name: 'grant_type', value: 'client_credentials' },
        { name: 'client_id', value: '' },
        { name: 'client_secret', value: '' },
      ],
    },
    setsTls: false,
    tls: { clientCertificate: '', clientKey: '', caCertificate: '' },

    timeoutSeconds: text(saved?.timeoutSeconds),
    retryDelaysSeconds: saved ? saved.retryDelaysSeconds.join(', ') || NO_RETRIES : '',
    maxConcurrency: text(saved?.maxConcurrency),
    rateLimitPerSecond: text(saved?.rateLimitPerSecond),
    coalesceSeconds: text(saved?.coalesceSeconds),
    apiVersion: text(saved?.apiVersion),
    challenge: saved?.challenge ?? false,
    circuitBreaker: saved?.circuitBreaker ?? false,
    ordered: saved?.ordered ?? false,
    skipOwnChanges: saved?.skipOwnChanges ?? false,
    filter: {
      data: conditionsOf(saved?.filter),
      changedAttributes: text(saved?.filter?.changedAttributes?.join(', ')),
    },
  };
}
