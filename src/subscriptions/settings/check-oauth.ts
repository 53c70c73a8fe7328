import type { OAuth1Credentials, SubscriptionCredentials } from '../../model/subscription.js';
import { type FieldPath, type UserError, userError } from '../../model/user-error.js';
import { OAUTH1_SIGNATURE_METHODS } from '../../outbound/oauth1.js';
import type { SubscriptionUpdateInput } from './inputs.js';

const MAX_VALUE_LENGTH = 8192;
const MAX_PARAMETERS = 50;
/** What a quoted string can hold without escapes, which few receivers undo. */
const REALM = /^[ !#-[\]-~]{0,255}$/;

export function checkOAuth1(oauth1: OAuth1Credentials): UserError[] {
  const errors = (['consumerKey', 'consumerSecret', 'accessToken', 'tokenSecret'] as const).flatMap((name) =>
    checkValue(oauth1[name] ?? '', ['oauth1', name]),
  );
  const refuse = (name: string, message: string): void => {
    errors.push(userError('INVALID', ['oauth1', name], message));
  };
  if (oauth1.consumerKey === '')
    refuse('consumerKey', 'This is empty. Give the key that the receiver issued.');
  if (oauth1.consumerSecret === '')
    refuse('consumerSecret', 'This is empty. Give the secret of the consumer key.');
  if (oauth1.tokenSecret !== null && oauth1.accessToken === null) {
    refuse('accessToken', 'A token secret needs its token. Give both, or neither.');
  }
  if (!OAUTH1_SIGNATURE_METHODS.some((method) => method === oauth1.signatureMethod)) {
    refuse('signatureMethod', `This method is not supported. Use ${OAUTH1_SIGNATURE_METHODS.join(' or ')}.`);
  }
  if (!REALM.test(oauth1.realm ?? '')) {
    refuse('realm', 'Use at most 255 printable ASCII characters, without quotes or backslashes.');
  }
  return errors;
}

export function checkOAuth2Parameters(parameters: unknown): UserError[] {
  const field = ['oauth2', 'parameters'];
  if (typeof parameters !== 'object' || parameters === null || Array.isArray(parameters)) {
    const message =
      'Give the form fields as an object, like {"grant_type": "client_credentials", "client_id": "…"}.';
    return [userError('INVALID', field, message)];
  }
  const entries: [string, unknown][] = Object.entries(parameters);
  if (entries.length > MAX_PARAMETERS)
    return [userError('TOO_LARGE', field, `Use at most ${MAX_PARAMETERS} parameters.`)];
  return entries.flatMap(([name, value]) => {
    if (!/^[!-~]{1,128}$/.test(name)) {
      return [
        userError('INVALID', field, 'Name each parameter with 1 to 128 ASCII characters, without spaces.'),
      ];
    }
    if (typeof value === 'string') return checkValue(value, [...field, name]);
    if (typeof value === 'boolean' || Number.isSafeInteger(value)) return [];
    return [userError('INVALID', [...field, name], 'A form field holds text. Give this value as a string.')];
  });
}

/** The error points at a field of the input, which in an update need not hold both sides of the clash. */
export function checkOneAuthorization(
  { headers, oauth1, oauth2 }: SubscriptionCredentials,
  input: SubscriptionUpdateInput,
): UserError[] {
  const hasHeader = headers.some(({ name }) => name.toLowerCase() === 'authorization');
  const sources = { headers: hasHeader, oauth1, oauth2 };
  const used = (['headers', 'oauth1', 'oauth2'] as const).filter((name) => sources[name]);
  if (used.length < 2) return [];
  const message = `${used.join(' and ')} would each set the Authorization header. Keep one, and remove the rest or set it to null.`;
  return [userError('INVALID', [used.findLast((name) => input[name]) ?? 'headers'], message)];
}

function checkValue(value: string, field: FieldPath): UserError[] {
  if (value.length > MAX_VALUE_LENGTH)
    return [userError('TOO_LARGE', field, `Use at most ${MAX_VALUE_LENGTH} characters.`)];
  return value.isWellFormed()
    ? []
    : [userError('INVALID', field, 'This has broken Unicode. Copy the value again.')];
}
