import { z } from 'zod';
import { RawJson } from '../../../model/exact-json.js';
import { HTTP_METHODS, PAYLOAD_MODES } from '../../../model/subscription.js';

const TEXT = z.string().nullish();
const WHOLE = z.int32().nullish();
const FLAG = z.boolean().nullish();

const OAUTH1 = z
  .strictObject({
    consumerKey: z.string(),
    consumerSecret: z.string(),
    accessToken: TEXT,
    tokenSecret: TEXT,
    signatureMethod: TEXT.describe('HMAC-SHA256, the default, or HMAC-SHA1.'),
    realm: TEXT,
  })
  .meta({ id: 'OAuth1', description: 'Signs each call with OAuth 1.0 (RFC 5849).' });

const OAUTH2 = z
  .strictObject({
    tokenUrl: z.string(),
    parameters: z.record(z.string(), z.unknown()).describe('Posted form-encoded to `tokenUrl`.'),
  })
  .meta({ id: 'OAuth2', description: 'Fetches a bearer token for the calls.' });

const TLS = z
  .strictObject({
    clientCertificate: TEXT.describe('Shown to the receiver.'),
    clientKey: TEXT.describe("The certificate's private key, without a passphrase."),
    caCertificate: TEXT.describe('Trusted in place of the public CAs.'),
  })
  .meta({ id: 'Tls', description: 'Mutual TLS and a private CA, all in PEM.' });

/** A bound is a floating-point number, as in GraphQL, however many digits it is written with. */
const BOUND = z.preprocess((value) => (value instanceof RawJson ? Number(value.text) : value), z.number());

const FILTER = z
  .strictObject({
    data: z
      .array(
        z.strictObject({
          path: z.string().describe('Keys joined by dots, such as `customer.country`.'),
          oneOf: z.array(z.unknown()).nullish(),
          noneOf: z.array(z.unknown()).nullish(),
          greaterThan: BOUND.nullish(),
          lessThan: BOUND.nullish(),
        }),
      )
      .nullish()
      .describe('All must hold.'),
    changedAttributes: z.array(z.string()).nullish().describe('One must be in `previousAttributes`.'),
  })
  .meta({ id: 'EventFilter', description: 'Narrows the events by their content.' });

/** The optional settings that can be read back. */
export const SETTINGS = {
  name: TEXT.describe('For people.'),
  description: TEXT.describe('For people.'),
  tenants: z.array(z.string()).nullish().describe('Null: every granted tenant.'),
  payloadMode: z.enum(PAYLOAD_MODES).nullish().describe("Default: the profile's."),
  method: z.enum(HTTP_METHODS).nullish().describe('Of the calls. Default: POST.'),
  retryDelaysSeconds: z.array(z.int32()).nullish().describe('The wait before each retry; `[]` for none.'),
  timeoutSeconds: WHOLE.describe('For a whole call, from 1 to 60.'),
  apiVersion: TEXT.describe('The version in links to entities, where the profile sends links.'),
  challenge: FLAG.describe('Makes a new URL answer a `webhook-challenge` before it is saved.'),
  maxConcurrency: WHOLE.describe('Calls in flight over all workers, from 1 to 1000.'),
  rateLimitPerSecond: WHOLE.describe('Calls a second over all workers.'),
  circuitBreaker: FLAG.describe('Spares a dead receiver with single probes.'),
  ordered: FLAG.describe("Sends each entity's deliveries one at a time, in order."),
  coalesceSeconds: WHOLE.describe('For thin payloads: updates to one entity within this time become one.'),
  skipOwnChanges: FLAG.describe('Skips events that its own integration caused.'),
  filter: FILTER.nullish(),
};

/** The optional settings that are stored encrypted, and never shown. */
export const CREDENTIALS = {
  headers: z
    .array(z.strictObject({ name: z.string(), value: z.string() }))
    .nullish()
    .describe('At most 10, sent unchanged with every call.'),
  oauth1: OAUTH1.nullish(),
  oauth2: OAUTH2.nullish(),
  tls: TLS.nullish(),
};
