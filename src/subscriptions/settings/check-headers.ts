import type { Header, ProfileName } from '../../model/subscription.js';
import { quote, type UserError, userError } from '../../model/user-error.js';
import { profileOf } from '../../profiles/registry.js';

const MAX_HEADERS = 10;
const MAX_VALUE_LENGTH = 8192;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]{1,128}$/;
const HEADER_VALUE = /^[\t\x20-\x7e]*$/;
const FRAMING_HEADERS = [
  'connection',
  'content-encoding',
  'content-length',
  'content-type',
  'expect',
  'host',
  'keep-alive',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

export function checkHeaders(headers: readonly Header[], profileName: ProfileName): UserError[] {
  if (headers.length > MAX_HEADERS) {
    return [
      userError('TOO_LARGE', ['headers'], `There are ${headers.length} headers. Use at most ${MAX_HEADERS}.`),
    ];
  }
  return headers.flatMap(({ name, value }, index) => {
    const problem = problemWithName(name, headers.slice(0, index), profileName);
    const nameErrors = problem === null ? [] : [userError('INVALID', ['headers', index, 'name'], problem)];
    return [...nameErrors, ...checkValue(value, index)];
  });
}

function problemWithName(name: string, earlier: readonly Header[], profileName: ProfileName): string | null {
  // Not quoted: a whole "Authorization: Bearer …" line may have been pasted here.
  if (!HEADER_NAME.test(name)) {
    return 'This is not a header name. Use up to 128 letters, digits and "-", without spaces or a colon.';
  }
  const lowerName = name.toLowerCase();
  const isSame = (other: string): boolean => other.toLowerCase() === lowerName;
  const { headers, signatureHeader, challengeHeaders, customHeaders } = profileOf(profileName);
  if (FRAMING_HEADERS.includes(lowerName)) {
    return `${quote(name)} frames the request, so only the gateway sets it. Remove it.`;
  }
  if ([signatureHeader, ...Object.keys(headers), challengeHeaders?.question ?? ''].some(isSame)) {
    return `${quote(name)} is set by the ${profileName} profile and cannot be replaced. Remove it.`;
  }
  if (customHeaders && !customHeaders.pattern.test(lowerName)) {
    return `The ${profileName} profile does not send ${quote(name)}. Use ${customHeaders.expected}.`;
  }
  if (earlier.some((header) => isSame(header.name))) {
    return `${quote(name)} is given twice. Keep one, with the values joined by commas.`;
  }
  return null;
}

function checkValue(value: string, index: number): UserError[] {
  const field = ['headers', index, 'value'];
  if (value.length > MAX_VALUE_LENGTH) {
    return [userError('TOO_LARGE', field, `Use a value of at most ${MAX_VALUE_LENGTH} characters.`)];
  }
  if (HEADER_VALUE.test(value)) return [];
  const message =
    'The value has a line break or another character outside printable ASCII. Remove or encode it.';
  return [userError('INVALID', field, message)];
}
