import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../../scripts/launcher/free-port.js';
import { startProcessGroup } from '../../../scripts/launcher/process-group.js';
import { projectRoot } from '../../../scripts/launcher/project.js';
import { answersHttp, waitUntilReady } from '../../../scripts/launcher/readiness.js';

/** A `hookwell serve` that can be ended and started again on the same port. */
export async function gatewayProcess({ name, role, env, directory, signal, complain }) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const logFile = join(directory, `${name}.log`);
  let group;
  let isWanted = false;

  return {
    url,
    async start() {
      const log = openSync(logFile, 'a');
      const args = [join(projectRoot, 'dist/cli/main.js'), 'serve', '--role', role];
      // Neither the shell's variables nor a .env file may change a default.
      const options = { cwd: directory, env: { ...env, HOOKWELL_PORT: port }, stdio: ['ignore', log, log] };
      group = startProcessGroup(process.execPath, args, options);
      closeSync(log);
      isWanted = true;
      void group.exited.then((code) => isWanted && complain(`${name} ended by itself, with code ${code}`));
      await waitUntilReady({ name, group, isReady: () => answersHttp(`${url}/healthz`), signal });
    },
    async kill() {
      isWanted = false;
      await group?.kill();
    },
    async stop() {
      isWanted = false;
      await group.stop();
      const code = await group.exited;
      if (code !== 0) complain(`${name} answered SIGTERM with code ${code}`);
    },
    signal: (signalName) => process.kill(group.pid, signalName),
    isReady: () =>
      fetch(`${url}/readyz`, { signal: AbortSignal.timeout(2000) })
        .then((response) => response.json())
        .then(({ status }) => status === 'ready')
        .catch(() => false),
    /** An outage is a warning. An error, or a line that is not JSON, is a bug. */
    errorsLogged: () =>
      readFileSync(logFile, 'utf8')
        .split('\n')
        .filter((line) => /^[^{]|^\{"level":(50|60|"error"|"fatal")/.test(line)),
  };
}
