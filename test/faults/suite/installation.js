import { randomBytes } from 'node:crypto';
import { createConnection } from 'mysql2/promise';
import { startRabbitMq } from '../../../scripts/launcher/rabbitmq.js';
import { startTogether } from '../../../scripts/launcher/start-together.js';
import { startTestDatabase } from '../../../scripts/launcher/test-database.js';
import { gatewayProcess } from './gateway-process.js';
import { startProxy } from './proxy.js';

const ROLES = { api: 'api', 'worker-1': 'worker', 'worker-2': 'worker' };

/** Servers of its own, a proxy in front of each, and one API and two workers with default settings. */
export async function startInstallation({ directory, signal, defer, complain }) {
  const [database, broker] = await startTogether(
    [startTestDatabase({ signal }), startRabbitMq({ signal })],
    defer,
  );
  await query(database.url, 'CREATE DATABASE hookwell');
  const sql = (statement) => query(`${database.url}hookwell`, statement);
  const proxies = {
    database: await startProxy(`${database.url}hookwell`),
    broker: await startProxy(broker.url),
  };
  defer(async () => Object.values(proxies).forEach((proxy) => proxy.cut()));

  const env = {
    HOOKWELL_DATABASE_URL: proxies.database.url,
    HOOKWELL_AMQP_URL: proxies.broker.url,
    HOOKWELL_ADMIN_KEY: randomBytes(24).toString('hex'),
    HOOKWELL_ENCRYPTION_KEY: randomBytes(32).toString('base64'),
    HOOKWELL_ALLOW_DESTINATIONS: '127.0.0.1/32',
  };
  const processes = await Promise.all(
    Object.entries(ROLES).map(([name, role]) =>
      gatewayProcess({ name, role, env, directory, signal, complain }),
    ),
  );
  for (const { kill } of processes) defer(kill);
  await Promise.all(processes.map(({ start }) => start()));
  const [api, ...workers] = processes;

  return {
    database,
    broker,
    proxies,
    processes,
    api,
    workers,
    sql,
    manage: (method, path) => manage(broker.managementUrl, method, path),
    mutate: (name, args, selection) => mutate(api.url, env.HOOKWELL_ADMIN_KEY, { name, args, selection }),
    isWhole: async () =>
      Object.values(proxies).every((proxy) => proxy.hangingCount() === 0) &&
      (await Promise.all(processes.map(({ isReady }) => isReady()))).every(Boolean),
  };
}

async function query(url, sql) {
  const connection = await createConnection(url);
  try {
    return (await connection.query({ sql, timeout: 30_000 }))[0];
  } finally {
    connection.destroy();
  }
}

async function manage(url, method, path) {
  const { origin, username, password } = new URL(url);
  const response = await fetch(`${origin}/api${path}`, {
    method,
    headers: { authorization: `Basic ${btoa(`${username}:${password}`)}` },
    signal: AbortSignal.timeout(60_000),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`RabbitMQ answered ${method} ${path} with ${response.status}: ${text}`);
  return text && JSON.parse(text);
}

/** `args` is the mutation's one argument: its name, its type and its value. A GraphQL error has its `code`. */
async function mutate(url, key, { name, args: [argument, type, value], selection = '' }) {
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
    body: JSON.stringify({
      query: `mutation ($value: ${type}) { ${name}(${argument}: $value) { ${selection} userErrors { message } } }`,
      variables: { value },
    }),
    signal: AbortSignal.timeout(30_000),
  });
  const { data, errors } = await response.json();
  const [error] = errors ?? data[name].userErrors;
  if (error) throw Object.assign(new Error(error.message), { code: error.extensions?.code ?? 'REFUSED' });
  return data[name];
}
