import { isIPv6 } from 'node:net';
import { isLoopbackHost } from '../../model/loopback-host.js';
import { readGeneratedKeys } from '../../settings/generated-keys.js';
import { UsageError } from '../failure.js';
import type { ClientOptions } from './options.js';

export interface Connection {
  /** The gateway's base address, without `/graphql`. */
  url: string;
  key: string;
  /** Where the key was found, if the user gave none. */
  keyFoundIn?: string;
}

export function connectionOf(options: ClientOptions, env = process.env): Connection {
  const url = gatewayUrlOf(options, env);
  // The admin key is picked up unasked, so it must not follow --url to another machine.
  const isLocal = !options.url?.trim() || isLoopbackHost(new URL(url).hostname);
  const given = options.key?.trim();
  const { key, keyFoundIn }: Partial<Connection> = given || !isLocal ? { key: given } : localAdminKey(env);
  if (!key) throw new UsageError('Give an API key with --key or HOOKWELL_KEY.');
  if (/\p{Cc}/u.test(key)) throw new UsageError('The key has a character that no key has. Copy it again.');
  return { url, key, keyFoundIn };
}

/** A key that was picked up unasked may be another local gateway's, and the user has to hear which it was. */
export function explainUnknownKey(message: string, { url, keyFoundIn }: Connection): string {
  if (keyFoundIn === undefined) return message;
  return `${url} does not know the admin key in ${keyFoundIn}. Give its own with --key or HOOKWELL_KEY.`;
}

export function gatewayUrlOf({ url }: ClientOptions, env = process.env): string {
  return baseUrl(url?.trim() || localUrl(env));
}

function localUrl(env: NodeJS.ProcessEnv): string {
  const bound = env.HOOKWELL_HOST || '127.0.0.1';
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[bound] ?? bound;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${env.HOOKWELL_PORT || 4000}`;
}

function localAdminKey(env: NodeJS.ProcessEnv): Partial<Connection> {
  if (env.HOOKWELL_ADMIN_KEY) return { key: env.HOOKWELL_ADMIN_KEY, keyFoundIn: 'HOOKWELL_ADMIN_KEY' };
  const dataDir = env.HOOKWELL_DATA_DIR || '.hookwell';
  return { key: readGeneratedKeys(dataDir).adminKey, keyFoundIn: dataDir };
}

function baseUrl(text: string): string {
  const url = URL.parse(text);
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new UsageError("The gateway's address must be a URL such as http://127.0.0.1:4000. Check --url.");
  }
  return url.origin + url.pathname.replace(/(\/graphql)?\/*$/, '');
}
