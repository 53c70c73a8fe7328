import { SECOND } from '../../model/clock.js';

export function unixSeconds(time: number): string {
  return String(Math.floor(time / SECOND));
}

/** 2026-01-05T09:30:00.120Z */
export function utcTime(time: number): string {
  return new Date(time).toISOString();
}

/** 2026-01-05T09:30:00.120+00:00 */
export function offsetTime(time: number): string {
  return utcTime(time).replace('Z', '+00:00');
}

/** 2026-01-05T09:30:00+00:00 */
export function offsetTimeInSeconds(time: number): string {
  return utcTime(time).replace(/\.\d+Z/, '+00:00');
}
