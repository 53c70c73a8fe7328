import { randomBytes } from 'node:crypto';
import { chooseRuntime } from './choose-runtime.js';
import { freePort } from './free-port.js';
import { startManagedServer } from './managed-server.js';
import { rabbitMqInDocker, rabbitMqInstalled } from './rabbitmq-runtimes.js';
import { answersHttp, answersTcp } from './readiness.js';

export const RABBITMQ = {
  name: 'RabbitMQ',
  executables: ['rabbitmq-server', 'rabbitmqctl', 'epmd'],
  debianPackage: 'rabbitmq-server',
  systemdUnits: ['rabbitmq-server.service', 'epmd.socket', 'epmd.service'],
  brewFormula: 'rabbitmq',
  variables: ['HOOKWELL_TEST_AMQP_URL', 'HOOKWELL_TEST_MANAGEMENT_URL'],
};

const AMQP_GREETING = 'AMQP\x00\x00\x09\x01';

/**
 * Starts a private RabbitMQ and its management UI on loopback. The login is an administrator's, and is
 * set only when the data is new. Resolves to
 * `{ url, managementUrl, port, managementPort, directory, logFile, rabbitmqctl(...args), kill(), restart(), stop() }`.
 */
export async function startRabbitMq({
  directory,
  preferredPort,
  preferredManagementPort,
  login = { user: 'hookwell', password: randomBytes(16).toString('hex') },
  signal,
} = {}) {
  const createRuntime = chooseRuntime(RABBITMQ) === 'docker' ? rabbitMqInDocker : rabbitMqInstalled;
  const port = await freePort(preferredPort);
  const managementPort = await freePort(preferredManagementPort);
  const authorization = `Basic ${btoa(`${login.user}:${login.password}`)}`;

  const { handle, runtime } = await startManagedServer({
    name: RABBITMQ.name,
    directory,
    createRuntime: (home) => createRuntime({ directory: home, port, managementPort, login }),
    isReady: async () =>
      (await answersTcp(port, AMQP_GREETING)) &&
      (await answersHttp(`http://127.0.0.1:${managementPort}/api/vhosts`, { authorization })),
    signal,
  });

  const credentials = `${encodeURIComponent(login.user)}:${encodeURIComponent(login.password)}`;
  return {
    ...handle,
    port,
    managementPort,
    url: `amqp://${credentials}@127.0.0.1:${port}`,
    managementUrl: `http://${credentials}@127.0.0.1:${managementPort}`,
    rabbitmqctl: async (...args) => (await runtime.rabbitmqctl(args)).stdout,
  };
}
