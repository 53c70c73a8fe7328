import { type FieldPath, type UserError, userError } from '../../model/user-error.js';
import type { DestinationGuard } from '../../outbound/destination-guard.js';

export const MAX_URL_LENGTH = 2048;

/** The URL as it is stored and called. Text that is no URL comes back as it is, for `checkUrl` to refuse. */
export function normalizeUrl(text: string): string {
  const url = parse(text);
  if (!url) return text;
  url.hash = '';
  return url.href;
}

/** No message quotes the URL, which may hold a password or a token. */
export async function checkUrl(
  text: string,
  field: FieldPath,
  guard: DestinationGuard,
): Promise<UserError[]> {
  if (normalizeUrl(text).length > MAX_URL_LENGTH) {
    return [
      userError('TOO_LARGE', field, `Use a URL of at most ${MAX_URL_LENGTH} characters, once encoded.`),
    ];
  }
  const url = parse(text);
  if (!url) {
    const message =
      'This is not an HTTP URL. Write it in full and on one line, like https://example.com/webhooks.';
    return [userError('INVALID', field, message)];
  }
  if (url.username !== '' || url.password !== '') {
    const place = field.includes('oauth2') ? '"parameters"' : '"headers", as "Authorization: Basic …"';
    return [userError('INVALID', field, `The URL has a user name or password. Move them to ${place}.`)];
  }
  const refusal = await guard.refusalOf(url);
  return refusal === null ? [] : [userError('DESTINATION_NOT_ALLOWED', field, refusal)];
}

function parse(text: string): URL | null {
  const trimmed = text.trim();
  // The parser would silently drop a line break, and guess at a missing "//".
  if (!/^https?:\/\/\P{Cc}+$/iu.test(trimmed) || !trimmed.isWellFormed()) return null;
  try {
    const url = new URL(trimmed);
    return url.port === '0' ? null : url;
  } catch {
    return null;
  }
}
