import { STATUS_CODES } from 'node:http';
import type { Answer } from './exchange.js';

/** Null: any 2xx. */
type SuccessStatuses = readonly number[] | null;

export function isSuccess(status: number, successStatuses: SuccessStatuses): boolean {
  return successStatuses ? successStatuses.includes(status) : status >= 200 && status < 300;
}

/** Says why an answer from `url` is a failure. */
export function describeStatus(
  { status, headers }: Answer,
  url: URL,
  successStatuses: SuccessStatuses,
): string {
  const answered = `${url.host} answered ${[status, STATUS_CODES[status]].join(' ').trim()}`;
  if (status < 300)
    return `${answered}, but only ${successStatuses?.join(', ')} counts as success in this profile.`;
  if (status >= 400) return `${answered}.`;
  const location = locationOf(headers.location, url);
  return `${answered}${location ? `, pointing to ${location}` : ''}. Redirects are not followed: use the final URL.`;
}

/** Without user and query, because a redirect often repeats those of the request. */
function locationOf(header: string | string[] | undefined, base: URL): string | null {
  if (typeof header !== 'string' || !URL.canParse(header, base.href)) return null;
  const { protocol, host, pathname } = new URL(header, base);
  return `${protocol}//${host}${pathname}`;
}
