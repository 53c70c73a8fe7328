import type { Header } from '../model/subscription.js';

export const USER_AGENT = 'Hookwell';

/** The headers that are the same on every call, as alternating names and values. */
export function staticHeaders(custom: readonly Header[]): string[] {
  const hasUserAgent = custom.some(({ name }) => name.toLowerCase() === 'user-agent');
  return [
    ...['content-type', 'application/json'],
    ...(hasUserAgent ? [] : ['user-agent', USER_AGENT]),
    ...custom.flatMap(({ name, value }) => [name, value]),
  ];
}
