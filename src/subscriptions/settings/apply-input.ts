import type { OAuth1Credentials, OAuth2Credentials, TlsCredentials } from '../../model/subscription.js';
import { OAUTH1_SIGNATURE_METHODS } from '../../outbound/oauth1.js';
import { profileOf } from '../../profiles/registry.js';
import { normalizeUrl } from './check-url.js';
import { readFilter } from './event-filter.js';
import type {
  OAuth1Input,
  OAuth2Input,
  SubscriptionDraft,
  SubscriptionUpdateInput,
  TlsInput,
} from './inputs.js';

/** The draft with the input laid over it, not yet checked. */
export function applyInput(
  { settings, credentials }: SubscriptionDraft,
  input: SubscriptionUpdateInput,
): SubscriptionDraft {
  const [defaultPayloadMode] = profileOf(settings.profile).payloadModes;
  return {
    settings: {
      ...settings,
      url: next(input.url, settings.url, settings.url, normalizeUrl),
      eventTypes: next(input.eventTypes, settings.eventTypes, [], distinct),
      name: next(input.name, settings.name, null, same),
      description: next(input.description, settings.description, null, same),
      tenants: next(input.tenants, settings.tenants, null, distinct),
      payloadMode: next(input.payloadMode, settings.payloadMode, defaultPayloadMode, same),
      method: next(input.method, settings.method, 'POST', same),
      retryDelaysSeconds: next(input.retryDelaysSeconds, settings.retryDelaysSeconds, null, (delays) => [
        ...delays,
      ]),
      timeoutSeconds: next(input.timeoutSeconds, settings.timeoutSeconds, null, same),
      apiVersion: next(input.apiVersion, settings.apiVersion, null, same),
      challenge: next(input.challenge, settings.challenge, false, same),
      maxConcurrency: next(input.maxConcurrency, settings.maxConcurrency, null, same),
      rateLimitPerSecond: next(input.rateLimitPerSecond, settings.rateLimitPerSecond, null, same),
      circuitBreaker: next(input.circuitBreaker, settings.circuitBreaker, false, same),
      ordered: next(input.ordered, settings.ordered, false, same),
      coalesceSeconds: next(input.coalesceSeconds, settings.coalesceSeconds, null, same),
      skipOwnChanges: next(input.skipOwnChanges, settings.skipOwnChanges, false, same),
      filter: next(input.filter, settings.filter, null, readFilter),
    },
    credentials: {
      ...credentials,
      headers: next(input.headers, credentials.headers, [], (headers) =>
        headers.map(({ name, value }) => ({ name, value })),
      ),
      oauth1: next(input.oauth1, credentials.oauth1, null, readOAuth1),
      oauth2: next(input.oauth2, credentials.oauth2, null, readOAuth2),
      tls: next(input.tls, credentials.tls, null, readTls),
    },
  };
}

function next<Given, Stored>(
  given: Given | null | undefined,
  current: Stored | undefined,
  reset: Stored,
  read: (given: Given) => Stored,
): Stored {
  if (given === undefined) return current ?? reset;
  return given === null ? reset : read(given);
}

function same<Value>(value: Value): Value {
  return value;
}

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)];
}

function readOAuth1(input: OAuth1Input): OAuth1Credentials {
  return {
    consumerKey: input.consumerKey,
    consumerSecret: input.consumerSecret,
    accessToken: input.accessToken || null,
    tokenSecret: input.tokenSecret || null,
    signatureMethod: input.signatureMethod ?? OAUTH1_SIGNATURE_METHODS[0],
    realm: input.realm ?? null,
  };
}

function readOAuth2({ tokenUrl, parameters }: OAuth2Input): OAuth2Credentials {
  const entries: [string, unknown][] = typeof parameters === 'object' ? Object.entries(parameters ?? {}) : [];
  const fields = entries.map(
    ([name, value]) =>
      [name, String(typeof value === 'object' ? '' : (value as string | number | boolean))] as const,
  );
  return { tokenUrl: normalizeUrl(tokenUrl), parameters: Object.fromEntries(fields) };
}

function readTls({
  clientCertificate = null,
  clientKey = null,
  caCertificate = null,
}: TlsInput): TlsCredentials | null {
  return (clientCertificate ?? clientKey ?? caCertificate) === null
    ? null
    : { clientCertificate, clientKey, caCertificate };
}
