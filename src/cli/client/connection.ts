import { isIPv6 } from 'node:net';
import { readGeneratedKeys } from '../../settings/generated-keys.js';
import { CommandError } from '../failure.js';
import type { ClientOptions } from './options.js';

export interface Connection {
  /** The gateway's base address, without `/graphql`. */
  url: string;
  key: string;
}

const LOOPBACK_HOST = /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/;

export function connectionOf(options: ClientOptions, env = process.env): Connection {
  const url = gatewayUrlOf(options, env);
  // The admin key is picked up unasked, so it must not follow --url to another machine.
  const isLocal = !options.url?.trim() || LOOPBACK_HOST.test(new URL(url).hostname);
  const key = options.key?.trim() || (isLocal ? localAdminKey(env) : undefined);
  if (!key) throw new CommandError('Give an API key with --key or HOOKWELL_KEY.');
  if (/\p{Cc}/u.test(key)) throw new CommandError('The key has a character that no key has. Copy it again.');
  return { url, key };
}

export function gatewayUrlOf({ url }: ClientOptions, env = process.env): string {
  return baseUrl(url?.trim() || localUrl(env));
}

function localUrl(env: NodeJS.ProcessEnv): string {
  const bound = env.HOOKWELL_HOST || '127.0.0.1';
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[bound] ?? bound;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${env.HOOKWELL_PORT || 4000}`;
}

function localAdminKey(env: NodeJS.ProcessEnv): string | undefined {
  return env.HOOKWELL_ADMIN_KEY || readGeneratedKeys(env.HOOKWELL_DATA_DIR || '.hookwell').adminKey;
}

function baseUrl(text: string): string {
  const url = URL.parse(text);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new CommandError("The gateway's address must be a URL such as http://127.0.0.1:4000. Check --url.");
  }
  return url.origin + url.pathname.replace(/(\/graphql)?\/*$/, '');
}
