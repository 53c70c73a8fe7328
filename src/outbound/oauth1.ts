import { createHmac, randomUUID } from 'node:crypto';
import { SECOND } from '../model/clock.js';
import type { OAuth1Credentials } from '../model/subscription.js';

export const OAUTH1_SIGNATURE_METHODS = ['HMAC-SHA256', 'HMAC-SHA1'] as const;

/** A name and a value, both percent-encoded. */
type Parameter = [string, string];

/** The Authorization header of RFC 5849. A JSON body takes no part in the signature (section 3.4.1.3.1). */
export function oauth1Authorization(
  credentials: OAuth1Credentials,
  {
    method,
    url,
    now,
    nonce = randomUUID().replaceAll('-', ''),
  }: { method: string; url: URL; now: number; nonce?: string },
): string {
  const { consumerKey, consumerSecret, accessToken, tokenSecret, signatureMethod, realm } = credentials;
  const parameters: Parameter[] = [
    ['oauth_consumer_key', encode(consumerKey)],
    ['oauth_nonce', encode(nonce)],
    ['oauth_signature_method', signatureMethod],
    ['oauth_timestamp', String(Math.floor(now / SECOND))],
    ['oauth_version', '1.0'],
  ];
  if (accessToken !== null) parameters.push(['oauth_token', encode(accessToken)]);

  const normalized = [...parameters, ...queryParameters(url)]
    .sort(byNameThenValue)
    .map((pair) => pair.join('='));
  const baseString = [method, url.origin + url.pathname, normalized.join('&')].map(encode).join('&');
  const key = `${encode(consumerSecret)}&${encode(tokenSecret ?? '')}`;
  const hmac = createHmac(signatureMethod === 'HMAC-SHA1' ? 'sha1' : 'sha256', key);

  parameters.push(['oauth_signature', encode(hmac.update(baseString).digest('base64'))]);
  if (realm !== null) parameters.unshift(['realm', realm]);
  return `OAuth ${parameters.map(([name, value]) => `${name}="${value}"`).join(', ')}`;
}

function queryParameters({ search }: URL): Parameter[] {
  const pairs = search
    .slice(1)
    .split('&')
    .filter((pair) => pair !== '');
  return pairs.map((pair) => {
    const [name = '', ...value] = pair.split('=');
    return [reencode(name), reencode(value.join('='))];
  });
}

function encode(text: string): string {
  return reencode(encodeURIComponent(text));
}

/** From form encoding to that of section 3.6, byte by byte, because a query need not be UTF-8. */
function reencode(formEncoded: string): string {
  return formEncoded.replace(/%[\da-f]{2}|[^\w.~-]/gi, (match) => {
    if (match === '+') return '%20';
    const byte = match.length === 3 ? parseInt(match.slice(1), 16) : match.charCodeAt(0);
    const character = String.fromCharCode(byte);
    return /[\w.~-]/.test(character) ? character : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  });
}

function byNameThenValue([name, value]: Parameter, [otherName, otherValue]: Parameter): number {
  if (name !== otherName) return name < otherName ? -1 : 1;
  return value < otherValue ? -1 : 1;
}
