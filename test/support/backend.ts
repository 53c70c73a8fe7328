import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';

export const MODES = ['servers', 'embedded'] as const;
export type Mode = (typeof MODES)[number];

export interface ServerUrls {
  databaseUrl: string;
  amqpUrl: string;
  managementUrl: string;
}

export type Backend = Awaited<ReturnType<typeof createBackend>>;

function sharedServers(): ServerUrls {
  const {
    HOOKWELL_TEST_DATABASE_URL: databaseUrl,
    HOOKWELL_TEST_AMQP_URL: amqpUrl,
    HOOKWELL_TEST_MANAGEMENT_URL: managementUrl,
  } = process.env;
  if (databaseUrl && amqpUrl && managementUrl) return { databaseUrl, amqpUrl, managementUrl };
  throw new Error('These tests need MariaDB and RabbitMQ. Run `npm test`, or see docs/development.md.');
}

/** An empty database and vhost, or an empty data folder, and the settings that lead a gateway there. */
export async function createBackend(mode: Mode, servers?: ServerUrls) {
  const name = `hookwell_${randomBytes(6).toString('hex')}`;
  const dataDir = await mkdtemp(join(tmpdir(), `${name}-`));
  const urls = mode === 'servers' ? (servers ?? sharedServers()) : null;
  const env: Record<string, string> = {
    HOOKWELL_DATA_DIR: dataDir,
    HOOKWELL_PORT: '0',
    HOOKWELL_ADMIN_KEY: randomBytes(24).toString('hex'),
    HOOKWELL_ENCRYPTION_KEY: randomBytes(32).toString('base64'),
    HOOKWELL_ALLOW_DESTINATIONS: '127.0.0.0/8',
    ...(urls && {
      HOOKWELL_DATABASE_URL: new URL(`/${name}`, urls.databaseUrl).href,
      HOOKWELL_AMQP_URL: new URL(`/${name}`, urls.amqpUrl).href,
    }),
  };

  async function sql(
    statement: string,
    parameters: unknown[] = [],
    url = env.HOOKWELL_DATABASE_URL,
  ): Promise<any> {
    const connection = await mysql.createConnection(url);
    try {
      return (await connection.query(statement, parameters))[0];
    } finally {
      await connection.end();
    }
  }

  /** RabbitMQ's management API. `{vhost}` in the path stands for this backend's. */
  async function management(method: string, path: string, body?: unknown): Promise<any> {
    const { origin, username, password } = new URL(urls!.managementUrl);
    const authorization = `Basic ${btoa(`${decodeURIComponent(username)}:${decodeURIComponent(password)}`)}`;
    const response = await fetch(`${origin}/api${path.replace('{vhost}', name)}`, {
      method,
      headers: { authorization, 'content-type': 'application/json' },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return text === '' ? null : JSON.parse(text);
  }

  if (urls) {
    await sql(`CREATE DATABASE ${name}`, [], urls.databaseUrl);
    await management('PUT', '/vhosts/{vhost}');
    await management('PUT', `/permissions/{vhost}/${new URL(urls.amqpUrl).username}`, {
      configure: '.*',
      write: '.*',
      read: '.*',
    });
  }

  async function drop() {
    await rm(dataDir, { recursive: true, force: true });
    if (urls) await Promise.all([sql(`DROP DATABASE ${name}`), management('DELETE', '/vhosts/{vhost}')]);
  }

  return { mode, name, env, dataDir, sql, management, drop };
}
