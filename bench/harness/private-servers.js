import { randomBytes } from 'node:crypto';
import { createConnection } from 'mysql2/promise';
import { listenerOf } from './proc.js';

const VARIABLES = ['HOOKWELL_TEST_DATABASE_URL', 'HOOKWELL_TEST_AMQP_URL', 'HOOKWELL_TEST_MANAGEMENT_URL'];
const TIMEOUT_MS = 50_000;

export function serverUrls() {
  const missing = VARIABLES.filter((name) => !process.env[name]);
  if (missing.length > 0) throw new Error(`Set ${missing.join(', ')}, or use \`npm run bench\`.`);
  const [database, amqp, management] = VARIABLES.map((name) => process.env[name]);
  return { database, amqp, management };
}

/** Creates a database and a vhost that last for the run, and returns the gateway's settings for them. */
export async function createDatabaseAndVhost(run) {
  const { database, amqp, management } = serverUrls();
  const name = `hookwell_bench_${randomBytes(6).toString('hex')}`;

  await execute(database, `CREATE DATABASE ${name}`);
  run.defer(() => execute(database, `DROP DATABASE ${name}`));
  await manage(management, 'PUT', `vhosts/${name}`);
  run.defer(() => manage(management, 'DELETE', `vhosts/${name}`));
  const everything = { configure: '.*', write: '.*', read: '.*' };
  await manage(management, 'PUT', `permissions/${name}/${new URL(amqp).username || 'guest'}`, everything);

  Object.assign(run.pids, { database: listenerOf(database), broker: listenerOf(amqp) });
  return { HOOKWELL_DATABASE_URL: withPath(database, name), HOOKWELL_AMQP_URL: withPath(amqp, name) };
}

const withPath = (url, name) => Object.assign(new URL(url), { pathname: `/${name}` }).href;

async function execute(url, sql) {
  const connection = await createConnection(url);
  try {
    await connection.query({ sql, timeout: TIMEOUT_MS });
  } finally {
    connection.destroy();
  }
}

async function manage(url, method, path, body = {}) {
  const { origin, username, password } = new URL(url);
  const response = await fetch(`${origin}/api/${path}`, {
    method,
    headers: {
      authorization: `Basic ${btoa(decodeURIComponent(`${username}:${password}`))}`,
      'content-type': 'application/json',
    },
    body: method === 'PUT' ? JSON.stringify(body) : undefined,
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`RabbitMQ answered ${method} ${path} with ${response.status}: ${text}`);
}
