import { chooseRuntime } from './choose-runtime.js';
import { containerRuntime } from './docker.js';
import { findExecutable } from './find-executable.js';
import { freePort } from './free-port.js';
import { startManagedServer } from './managed-server.js';
import { answersTcp } from './readiness.js';

const REDIS = {
  name: 'Redis',
  executables: ['redis-server'],
  debianPackage: 'redis-server',
  systemdUnits: ['redis-server.service'],
  brewFormula: 'redis',
  variables: [],
};

// A write is on disk when it is answered, as in MariaDB. That makes snapshots needless.
const SETTINGS = ['--appendonly', 'yes', '--appendfsync', 'always', '--save', ''];

/**
 * Starts a private Redis on loopback, with temporary data, for the benchmark's baseline.
 * Resolves to `{ url, port, directory, logFile, kill(), restart(), stop() }`.
 */
export async function startRedis({ signal } = {}) {
  const runtime = redisRuntime() === 'docker' ? inDocker : installed;
  const port = await freePort();
  const { handle } = await startManagedServer({
    name: REDIS.name,
    createRuntime: (home) => runtime(home, port),
    isReady: () => answersTcp(port, 'PING\r\n'),
    signal,
  });
  return { ...handle, port, url: `redis://127.0.0.1:${port}` };
}

/** Installs Redis where it is missing and that is possible. */
export function redisRuntime() {
  try {
    return chooseRuntime(REDIS);
  } catch (cause) {
    // The general advice ends with a variable that names a running server, and Redis has none.
    throw new Error(
      `The baseline needs Redis. Install it (\`apt-get install ${REDIS.debianPackage}\` or ` +
        `\`brew install ${REDIS.brewFormula}\`), start a Docker engine, or pass --no-baseline.`,
      { cause },
    );
  }
}

function installed(directory, port) {
  return {
    command: findExecutable('redis-server'),
    args: [...SETTINGS, '--dir', directory, '--bind', '127.0.0.1', '--port', String(port)],
  };
}

function inDocker(directory, port) {
  return containerRuntime({
    directory,
    image: 'redis:7',
    dataPath: '/data',
    ports: { 6379: port },
    args: SETTINGS,
  });
}
