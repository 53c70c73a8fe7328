import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { chooseRuntime } from './choose-runtime.js';
import { containerRuntime } from './docker.js';
import { findExecutable } from './find-executable.js';
import { freePort } from './free-port.js';
import { startManagedServer } from './managed-server.js';
import { runProcessGroup } from './process-group.js';
import { answersTcp } from './readiness.js';

export const MARIADB = {
  name: 'MariaDB',
  executables: ['mariadbd', 'mariadb-install-db'],
  debianPackage: 'mariadb-server',
  systemdUnits: ['mariadb.service'],
  brewFormula: 'mariadb',
  variables: ['HOOKWELL_TEST_DATABASE_URL'],
};

const SETTINGS = [
  // A commit is on disk when it returns, in tests and benchmarks as in production.
  '--innodb-flush-log-at-trx-commit=1',
  '--innodb-buffer-pool-size=512M',
  '--innodb-log-file-size=256M',
  '--max-connections=500',
  '--character-set-server=utf8mb4',
  '--skip-name-resolve',
];

/**
 * Starts a private MariaDB on loopback, whose `root` has no password.
 * Resolves to `{ url, port, directory, logFile, kill(), restart(), stop() }`.
 */
export async function startMariaDb({ directory, preferredPort, signal } = {}) {
  const runtime = chooseRuntime(MARIADB) === 'docker' ? inDocker : installed;
  const port = await freePort(preferredPort);
  const { handle } = await startManagedServer({
    name: MARIADB.name,
    directory,
    createRuntime: (home) => runtime(home, port),
    isReady: () => answersTcp(port),
    signal,
  });
  return { ...handle, port, url: `mysql://root@127.0.0.1:${port}/` };
}

function installed(directory, port) {
  const data = join(directory, 'data');
  const commonArgs = ['--no-defaults', ...(process.getuid() === 0 ? ['--user=root'] : []), ...SETTINGS];
  return {
    async prepare(signal, stdio) {
      if (existsSync(data)) return;
      // Renamed when complete, so that an interrupted first start leaves no half-made database.
      const draft = `${data}-draft`;
      rmSync(draft, { recursive: true, force: true });
      const exitCode = await runProcessGroup(
        findExecutable('mariadb-install-db'),
        [...commonArgs, `--datadir=${draft}`, '--auth-root-authentication-method=normal', '--skip-test-db'],
        { signal, stdio },
      );
      if (exitCode !== 0) throw new Error('mariadb-install-db failed.');
      renameSync(draft, data);
    },
    command: findExecutable('mariadbd'),
    args: [
      ...commonArgs,
      `--datadir=${data}`,
      '--bind-address=127.0.0.1',
      `--port=${port}`,
      // Relative to the data, because a socket's path is limited to about 100 bytes.
      '--socket=mariadb.sock',
    ],
  };
}

function inDocker(directory, port) {
  return containerRuntime({
    directory,
    image: 'mariadb:10.11',
    dataPath: '/var/lib/mysql',
    ports: { 3306: port },
    options: ['--env=MARIADB_ALLOW_EMPTY_ROOT_PASSWORD=1'],
    args: SETTINGS,
  });
}
