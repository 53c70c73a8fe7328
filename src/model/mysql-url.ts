export interface MysqlLogin {
  host: string;
  port: number;
  user: string;
  password: string;
  database: string;
  ssl: { rejectUnauthorized: true; verifyIdentity: true } | undefined;
}

export function mysqlLoginOf(url: URL): MysqlLogin {
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || 3306),
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    ssl:
      url.searchParams.get('ssl') === 'true' ? { rejectUnauthorized: true, verifyIdentity: true } : undefined,
  };
}

/** Other clients' spellings, such as `ssl-mode=REQUIRED`, would leave the connection unencrypted without a word. */
export function hasNoIgnoredTlsOption(text: string | undefined): boolean {
  return [...new URLSearchParams(text?.split('?')[1])].every(
    ([name, value]) => !/ssl|tls/i.test(name) || (name === 'ssl' && /^(true|false)$/.test(value)),
  );
}
