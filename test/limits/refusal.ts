import { expect } from '@jest/globals';

export const KIB = 1024;
export const MIB = 1024 * KIB;

export const PUBLISH = `mutation ($events: [EventInput!]!) {
  publish(events: $events) { events { id } userErrors { code field message } }
}`;

export const nested = (levels: number, core = '1') => '['.repeat(levels) + core + ']'.repeat(levels);

/** The status, code and message of an answer's first error or refusal. The answer must be short, and show no stack. */
export function refusalOf({ status, text }: { status: number; text: string }) {
  const { errors, data } = JSON.parse(text);
  const error = errors?.[0] ?? Object.values<any>(data)[0]?.userErrors?.[0];
  if (!error) return 'served';
  expect(text.length).toBeLessThan(32 * KIB);
  expect(text).not.toMatch(/stacktrace|node_modules|\.js:\d|call stack/i);
  return `${status} ${error.extensions?.code ?? error.code} ${error.message}`;
}
