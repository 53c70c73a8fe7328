import { isLoopbackHost } from './loopback-host.js';

export interface MysqlLogin {
  host: string;
  port: number;
  user: string;
  password: string;
  database: string;
  ssl: { rejectUnauthorized: true; verifyIdentity: true } | undefined;
  allowPublicKeyRetrieval: boolean;
}

/** The code of the driver's error when MySQL asks for a password that it could not send safely. */
export const UNSAFE_LOGIN_CODE = 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED';
export const UNSAFE_LOGIN_ADVICE =
  "MySQL takes this user's password only over TLS, or encrypted with a key that anybody on the way could " +
  'swap. Add ?ssl=true to the URL or, on a network that you trust, ?allowPublicKeyRetrieval=true';

export function mysqlLoginOf(url: URL): MysqlLogin {
  const retrieval = url.searchParams.get('allowPublicKeyRetrieval');
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 3306),
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    ssl:
      url.searchParams.get('ssl') === 'true' ? { rejectUnauthorized: true, verifyIdentity: true } : undefined,
    // Loopback has no network on which the key could be swapped.
    allowPublicKeyRetrieval: retrieval === null ? isLoopbackHost(url.hostname) : retrieval === 'true',
  };
}

/** Other clients' spellings, such as `ssl-mode=REQUIRED`, would leave the connection unencrypted without a word. */
export function hasNoIgnoredTlsOption(text: string | undefined): boolean {
  return [...new URLSearchParams(text?.split('?')[1])].every(
    ([name, value]) => !/ssl|tls/i.test(name) || (name === 'ssl' && /^(true|false)$/.test(value)),
  );
}
