import { SECOND } from '../model/clock.js';

/** The three forms of RFC 9110, section 5.6.7. `Date.parse` alone would find a date in "1.5". */
const HTTP_DATE = /^[A-Z][a-z]{2,8}, \d\d[ -][A-Z][a-z]{2}[ -]\d{2,4} \d\d:\d\d:\d\d GMT$/;
const ASCTIME_DATE = /^[A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4}$/;

/** The seconds that a Retry-After header asks for, uncapped; null if it is absent or unreadable. */
export function readRetryAfter(header: string | string[] | undefined, now: number): number | null {
  if (typeof header !== 'string') return null;
  const value = header.trim();
  if (/^\d+$/.test(value)) return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
  const time = timeOf(value);
  return Number.isNaN(time) ? null : Math.max(Math.ceil((time - now) / SECOND), 0);
}

function timeOf(value: string): number {
  if (HTTP_DATE.test(value)) return Date.parse(value);
  return ASCTIME_DATE.test(value) ? Date.parse(`${value} GMT`) : NaN;
}
