/** Some profiles come with their own way to register a webhook, which differs in a few names. */
import { z } from 'zod';
import { isJsonObject } from '../../../model/exact-json.js';
import { PROFILE_NAMES, SIGNATURE_SCHEMES } from '../../../model/subscription.js';
import type { UserError } from '../../../model/user-error.js';
import type { CreateRequest } from '../../../subscriptions/create-subscription.js';
import { checkBody, INTEGRATION_ID } from '../check-input.js';
import { withinBody } from '../problem.js';
import { CREDENTIALS, SETTINGS } from './options.js';

const OPTIONS = { ...SETTINGS, ...CREDENTIALS, integrationId: INTEGRATION_ID.nullish() };
const URL_TEXT = z.string().describe('HTTPS, and a public address unless the operator allows it.');
const EVENT_TYPE = z.string().describe('An exact name, `prefix.*` or `*`.');
/** These formats' receivers expect no call on registration. */
const NO_TEST_UNLESS_ASKED = z.boolean().default(false).describe('Makes a test call.');

export const OWN_BODY = z
  .strictObject({
    url: URL_TEXT,
    eventTypes: z.array(EVENT_TYPE),
    profile: z.enum(PROFILE_NAMES).nullish().describe('Default: STANDARD. It cannot be changed later.'),
    secret: z.string().nullish().describe('Default: a generated one, where the profile allows that.'),
    signatureScheme: z.enum(SIGNATURE_SCHEMES).nullish().describe('For STANDARD.'),
    sendTest: z.boolean().default(true).describe('A test call that fails does not stop the creation.'),
    ...OPTIONS,
  })
  .meta({ id: 'NewWebhook', description: 'What is left out comes from the profile.' });

export const ORTEC_BODY = z
  .strictObject({
    event: EVENT_TYPE,
    url: URL_TEXT,
    profile: z.literal('ORTEC').default('ORTEC'),
    sendTest: NO_TEST_UNLESS_ASKED,
    ...OPTIONS,
    headers: z.record(z.string(), z.string()).nullish().describe('Values by name, at most 10.'),
  })
  .meta({ id: 'OrtecWebhook', description: 'A subscription in the ORTEC profile.' });

export const PLAIN_HMAC_BODY = z
  .strictObject({
    EventName: EVENT_TYPE,
    Uri: URL_TEXT,
    Secret: z.string().describe('8 to 256 characters.'),
    profile: z.literal('PLAIN_HMAC').default('PLAIN_HMAC'),
    sendTest: NO_TEST_UNLESS_ASKED,
    ...OPTIONS,
  })
  .meta({ id: 'PlainHmacWebhook', description: 'A subscription in the PLAIN_HMAC profile.' });

export interface Translation<Input> {
  input: Input;
  /** Points errors and warnings at the fields as the caller named them. */
  inCallersTerms: (errors: readonly UserError[]) => UserError[];
}

export function hasAnyOf(body: unknown, ...names: string[]): boolean {
  return isJsonObject(body) && names.some((name) => name in body);
}

export function readCreation(body: unknown): Translation<CreateRequest> {
  if (hasAnyOf(body, 'event')) return fromOrtec(checkBody(ORTEC_BODY, body));
  if (!hasAnyOf(body, 'EventName', 'Uri'))
    return { input: checkBody(OWN_BODY, body), inCallersTerms: withinBody };

  const { EventName, Uri: url, Secret: secret, ...options } = checkBody(PLAIN_HMAC_BODY, body);
  const names: Record<string, string[]> = { eventTypes: ['EventName'], url: ['Uri'], secret: ['Secret'] };
  return {
    input: { ...options, url, secret, eventTypes: [EventName] },
    inCallersTerms: renaming((field) => names[field[0]!] ?? field),
  };
}

export function fromOrtec({
  event,
  headers: valuesByName,
  ...options
}: Omit<z.output<typeof ORTEC_BODY>, 'sendTest'>): Translation<CreateRequest> {
  const headers = Object.entries(valuesByName ?? {}).map(([name, value]) => ({ name, value }));
  return {
    input: { ...options, headers, eventTypes: [event] },
    inCallersTerms: renaming((field) => {
      const [name, index] = field;
      if (name === 'eventTypes') return ['event'];
      // A name that was refused is not repeated: a whole header line may have been pasted there.
      if (name !== 'headers') return field;
      return field[2] === 'value' ? [name, headers[Number(index)]!.name] : [name];
    }),
  };
}

function renaming(rename: (field: string[]) => string[]): Translation<unknown>['inCallersTerms'] {
  return (errors) =>
    withinBody(errors).map((error) => ({ ...error, field: error.field && rename(error.field) }));
}
