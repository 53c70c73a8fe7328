import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from './free-port.js';
import { startManagedServer } from './managed-server.js';
import { runProcessGroup } from './process-group.js';
import { answersTcp } from './readiness.js';

// Commits and the binary log are flushed by default. The rest is as in docker/compose.yaml.
const SETTINGS = [
  '--innodb-buffer-pool-size=512M',
  '--innodb-redo-log-capacity=256M',
  '--max-connections=500',
];

/** As `startMariaDb`, on temporary data, for the `mysqld` of MySQL 8.0.30 or later. */
export async function startMySql(mysqld, { signal } = {}) {
  if (!existsSync(mysqld)) throw new Error(`HOOKWELL_TEST_MYSQLD: there is no file ${mysqld}.`);
  const port = await freePort();
  const { handle } = await startManagedServer({
    name: 'MySQL',
    createRuntime: (home) => installed(mysqld, home, port),
    isReady: () => answersTcp(port),
    signal,
  });
  return { ...handle, port, url: `mysql://root@127.0.0.1:${port}/` };
}

function installed(mysqld, directory, port) {
  const asRoot = process.getuid() === 0 ? ['--user=root'] : [];
  const args = ['--no-defaults', ...asRoot, ...SETTINGS, `--datadir=${join(directory, 'data')}`];
  return {
    async prepare(signal, stdio) {
      const exitCode = await runProcessGroup(mysqld, [...args, '--initialize-insecure'], { signal, stdio });
      if (exitCode !== 0) throw new Error('mysqld --initialize-insecure failed.');
    },
    command: mysqld,
    args: [...args, '--bind-address=127.0.0.1', `--port=${port}`, '--socket=mysql.sock', '--mysqlx=OFF'],
  };
}
