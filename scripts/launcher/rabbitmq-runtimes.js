import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { containerRuntime } from './docker.js';
import { findExecutable } from './find-executable.js';
import { freePort } from './free-port.js';
import { startProcessGroup } from './process-group.js';
import { answersTcp, waitUntilReady } from './readiness.js';

const ERLANG_ARGS = [
  // Idle schedulers sleep instead of spinning: the gateway and the database need the same cores.
  '+sbwt none +sbwtdcpu none +sbwtdio none',
  // The management API counts messages every second instead of every five.
  '-rabbit collect_statistics_interval 1000 -rabbit quorum_tick_interval 1000',
].join(' ');

const EPMD_NAMES_REQUEST = '\x00\x01n';

export async function rabbitMqInstalled({ directory, port, managementPort, login }) {
  const epmdPort = await freePort();
  const env = {
    PATH: process.env.PATH,
    LANG: 'C.UTF-8',
    HOME: directory,
    // Left alone, Erlang starts a port mapper that outlives it, and both listen on every interface.
    ERL_AFLAGS: '-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}',
    ERL_EPMD_ADDRESS: '127.0.0.1',
    ERL_EPMD_PORT: String(epmdPort),
    RABBITMQ_DIST_PORT: String(await freePort()),
    // The data belongs to the node's name. With a port mapper each, nodes can share one.
    RABBITMQ_NODENAME: 'hookwell@localhost',
    RABBITMQ_CONF_ENV_FILE: join(directory, 'rabbitmq-env.conf'),
    RABBITMQ_CONFIG_FILE: join(directory, 'rabbitmq.conf'),
    RABBITMQ_ADVANCED_CONFIG_FILE: join(directory, 'advanced.config'),
    RABBITMQ_ENABLED_PLUGINS_FILE: join(directory, 'enabled_plugins'),
    RABBITMQ_MNESIA_BASE: join(directory, 'data'),
    RABBITMQ_LOG_BASE: directory,
    RABBITMQ_LOGS: '-',
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: ERLANG_ARGS,
    // Makes the start script replace itself with the broker, which then gets signals directly.
    RABBITMQ_ALLOW_INPUT: 'true',
  };
  const config = [
    `listeners.tcp.1 = 127.0.0.1:${port}`,
    'management.tcp.ip = 127.0.0.1',
    `management.tcp.port = ${managementPort}`,
    `default_user = ${login.user}`,
    `default_pass = ${login.password}`,
  ];
  let epmd;

  return {
    async prepare(signal, stdio) {
      writeFileSync(env.RABBITMQ_CONFIG_FILE, `${config.join('\n')}\n`, { mode: 0o600 });
      writeFileSync(env.RABBITMQ_ENABLED_PLUGINS_FILE, '[rabbitmq_management].\n');
      epmd = startProcessGroup(findExecutable('epmd'), [], { env, stdio });
      const isReady = () => answersTcp(epmdPort, EPMD_NAMES_REQUEST);
      await waitUntilReady({ name: 'epmd', group: epmd, isReady, signal });
    },
    command: findExecutable('rabbitmq-server'),
    args: ['-noinput'],
    env,
    release: () => epmd?.stop(),
    rabbitmqctl: (args) => promisify(execFile)(findExecutable('rabbitmqctl'), args, { env, cwd: directory }),
  };
}

export function rabbitMqInDocker({ directory, port, managementPort, login }) {
  const container = containerRuntime({
    directory,
    image: 'rabbitmq:4-management',
    dataPath: '/var/lib/rabbitmq',
    ports: { 5672: port, 15672: managementPort },
    options: [
      // The data belongs to the node's name, which contains the host's.
      '--hostname=rabbitmq',
      '--env=RABBITMQ_DEFAULT_USER',
      '--env=RABBITMQ_DEFAULT_PASS',
      `--env=RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS=${ERLANG_ARGS}`,
    ],
  });
  return {
    ...container,
    env: { ...process.env, RABBITMQ_DEFAULT_USER: login.user, RABBITMQ_DEFAULT_PASS: login.password },
    rabbitmqctl: (args) => container.exec('rabbitmqctl', ...args),
  };
}
