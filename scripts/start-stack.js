// Runs the gateway on a private MariaDB and RabbitMQ whose data lasts.
import { isIPv6 } from 'node:net';
import { join, resolve } from 'node:path';
import { isFree } from './launcher/free-port.js';
import { startProcessGroup } from './launcher/process-group.js';
import { installMissingPackages, projectRoot } from './launcher/project.js';
import { answersHttp, waitUntilReady } from './launcher/readiness.js';
import { runLauncher } from './launcher/run-launcher.js';
import { startStackServers } from './launcher/stack-servers.js';
import { lockStack } from './launcher/stack-state.js';
import { buildIfStale } from './package/build-stamp.js';

const directory = resolve(projectRoot, process.env.STACK_DIR || '.hookwell-stack');
const host = process.env.HOOKWELL_HOST || '127.0.0.1';
const port = Number(process.env.HOOKWELL_PORT || 4000);

await runLauncher(async ({ signal, interrupted, defer }) => {
  defer(lockStack(directory));
  // Checked first, or another gateway's /readyz would pass for this one's.
  if (!(port > 0 && port < 65_536 && (await isFree(port, host)))) {
    throw new Error(`Cannot listen on ${host}, port ${port}. Set HOOKWELL_PORT to a free port.`);
  }
  await installMissingPackages(signal);
  await buildIfStale(signal);

  const stack = await startStackServers(directory, { signal, defer });
  const env = {
    HOOKWELL_DATABASE_URL: stack.databaseUrl,
    HOOKWELL_AMQP_URL: stack.amqpUrl,
    HOOKWELL_ADMIN_KEY: stack.adminKey,
    HOOKWELL_ENCRYPTION_KEY: stack.encryptionKey,
    HOOKWELL_MANAGEMENT_URL: `http://127.0.0.1:${stack.ports.management}`,
    HOOKWELL_ALLOW_DESTINATIONS: '127.0.0.0/8,::1/128',
    ...process.env,
    // Or a .env file could move the gateway away from where it is awaited.
    HOOKWELL_HOST: host,
    HOOKWELL_PORT: String(port),
  };
  const args = [join(projectRoot, 'dist/cli/main.js'), 'serve'];
  const gateway = startProcessGroup(process.execPath, args, { env });
  defer(gateway.stop);

  const isReady = () => answersHttp(`${gatewayOrigin()}/readyz`);
  await waitUntilReady({ name: 'The gateway', group: gateway, isReady, signal });
  printAddresses(stack, env.HOOKWELL_ADMIN_KEY);
  return Promise.race([gateway.exited, interrupted]);
});

function gatewayOrigin() {
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
}

function printAddresses({ ports, databaseUrl, amqpUrl, managementLogin }, adminKey) {
  const { user, password } = managementLogin;
  console.log(`
Hookwell is ready. Ctrl-C stops it; the data stays in ${directory}.

  Console        ${gatewayOrigin()}/console#token=${encodeURIComponent(adminKey)}
  Playground     ${gatewayOrigin()}/graphql
  Admin key      ${adminKey}
  Management UI  http://127.0.0.1:${ports.management}  (user ${user}, password ${password})
  MariaDB        ${databaseUrl}
  RabbitMQ       ${amqpUrl}

For npx hookwell in another terminal, set HOOKWELL_KEY to the admin key.
`);
}
