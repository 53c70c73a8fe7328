import { FieldProblem, listOrNull, readInteger, readList, textOrNull } from '../../forms/read-text.js';
import type {
  WebhookSubscriptionCreateInput,
  WebhookSubscriptionUpdateInput,
} from '../../generated/graphql.js';
import { readCondition } from '../conditions.js';
import { PROFILES } from '../profiles.js';
import { NO_RETRIES, type Values } from './values.js';

type Settings = Omit<WebhookSubscriptionUpdateInput, 'url' | 'eventTypes'> &
  Pick<WebhookSubscriptionCreateInput, 'url' | 'eventTypes'>;

export function createInputOf(values: Values): WebhookSubscriptionCreateInput {
  const { integrationId, profile, signatureScheme } = values;
  if (integrationId === '')
    throw new FieldProblem('integrationId', 'Choose the integration that it belongs to.');
  return {
    ...settingsOf(values),
    integrationId,
    profile,
    signatureScheme: profile === 'STANDARD' && signatureScheme === 'ED25519' ? signatureScheme : null,
    secret: PROFILES[profile].secret === 'none' ? null : values.secret || null,
    sendTest: values.sendTest,
  };
}

/** Only what was changed, so that the profile's defaults and other people's edits stay. */
export function updateInputOf(before: Values, after: Values): WebhookSubscriptionUpdateInput {
  // The form lists the saved headers by name alone, and one that is left so would lose its value.
  const blank = after.headers.findIndex(
    ({ name, value }) => value === '' && before.headers.some((saved) => saved.name === name),
  );
  if (after.setsHeaders && blank >= 0)
    throw new FieldProblem(`headers.${blank}.value`, 'Give its value again, or remove the header.');

  const old = new Map(Object.entries(settingsOf(before)));
  const hasChanged = ([name, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(old.get(name));
  return Object.fromEntries(Object.entries(settingsOf(after)).filter(hasChanged));
}

function settingsOf(values: Values): Settings {
  const { profile, retryDelaysSeconds: delays, filter } = values;
  const integer = (
    key: 'timeoutSeconds' | 'maxConcurrency' | 'rateLimitPerSecond' | 'coalesceSeconds',
  ): number | null => readInteger(values[key], key);
  const changedAttributes = filter.changedAttributes.split(',').flatMap((path) => textOrNull(path) ?? []);
  return {
    name: textOrNull(values.name),
    description: textOrNull(values.description),
    url: values.url.trim(),
    method: values.method,
    eventTypes: readList(values.eventTypes),
    tenants: listOrNull(values.tenants),
    payloadMode: values.payloadMode || null,
    ...credentialsOf(values),
    timeoutSeconds: integer('timeoutSeconds'),
    retryDelaysSeconds:
      delays.trim().toLowerCase() === NO_RETRIES
        ? []
        : (listOrNull(delays)?.map((delay) => readInteger(delay, 'retryDelaysSeconds')!) ?? null),
    maxConcurrency: integer('maxConcurrency'),
    rateLimitPerSecond: integer('rateLimitPerSecond'),
    coalesceSeconds: integer('coalesceSeconds'),
    // Hidden for other profiles, so what was typed before a change of profile must not count.
    apiVersion: profile === 'ORTEC' ? textOrNull(values.apiVersion) : null,
    challenge: profile === 'STANDARD' && values.challenge,
    circuitBreaker: values.circuitBreaker,
    ordered: values.ordered,
    skipOwnChanges: values.skipOwnChanges,
    filter:
      filter.data.length + changedAttributes.length === 0
        ? null
        : {
            data: filter.data.map(readCondition),
            changedAttributes: changedAttributes.length > 0 ? changedAttributes : null,
          },
  };
}

function credentialsOf({
  setsHeaders,
  headers,
  oauth,
  oauth1,
  oauth2,
  setsTls,
  tls,
}: Values): Pick<Settings, 'headers' | 'oauth1' | 'oauth2' | 'tls'> {
  const parameters = Object.fromEntries(oauth2.parameters.map(({ name, value }) => [name, value]));
  return {
    ...(setsHeaders && { headers }),
    ...(oauth !== 'KEEP' && {
      oauth1: oauth === 'OAUTH1' ? { ...oauth1, realm: textOrNull(oauth1.realm) } : null,
      oauth2: oauth === 'OAUTH2' ? { tokenUrl: oauth2.tokenUrl.trim(), parameters } : null,
    }),
    ...(setsTls && {
      tls: {
        clientCertificate: textOrNull(tls.clientCertificate),
        clientKey: textOrNull(tls.clientKey),
        caCertificate: textOrNull(tls.caCertificate),
      },
    }),
  };
}
