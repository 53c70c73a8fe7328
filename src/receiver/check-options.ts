import { invalidOptions } from './receiver-error.js';

export function positiveNumber(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0) return value;
  throw invalidOptions(`\`${name}\` must be a number above 0.`);
}

export function requiredText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw invalidOptions(`\`${name}\` is missing or empty.`);
}

/** A route of the gateway. `url` is its address, with or without that route or `/graphql` at the end. */
export function gatewayRoute(url: string | URL, route: string): URL {
  const parsed = URL.canParse(String(url)) ? new URL(url) : null;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
    throw invalidOptions("The gateway's URL must start with http:// or https:// and hold no login.");
  }
  const path = parsed.pathname.replace(/(\/graphql)?\/*$/, '');
  parsed.pathname = path.endsWith(route) ? path : path + route;
  return parsed;
}
