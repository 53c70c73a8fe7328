import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { startProcessGroup } from '../../scripts/launcher/process-group.js';

const LOG_BYTES_SHOWN = 2000;

/**
 * Starts Node for one run, which fails if the process ends by itself. It works in the run's folder and
 * inherits no HOOKWELL_* variable, so neither the shell nor a .env file changes a default.
 */
export function startNode(run, { name, args, env }) {
  const inherited = Object.entries(process.env).filter(([variable]) => !variable.startsWith('HOOKWELL_'));
  const log = openSync(join(run.directory, `${name}.log`), 'w+');
  const group = startProcessGroup(process.execPath, args.map(String), {
    cwd: run.directory,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', log, log],
  });

  let isWanted = true;
  void group.exited.then((code) => {
    if (isWanted) run.abort(new Error(`${name} ended with code ${code}.`));
  });
  run.defer(async () => {
    if (isWanted && run.hasFailed) console.error(`${name}'s log ends:\n${tailOf(log)}`);
    isWanted = false;
    await group.kill();
    closeSync(log);
  });

  async function stop() {
    isWanted = false;
    run.signal.addEventListener('abort', group.kill);
    await group.stop();
    return group.exited;
  }
  return { ...group, stop };
}

function tailOf(log) {
  const tail = Buffer.alloc(LOG_BYTES_SHOWN);
  const length = readSync(log, tail, { position: Math.max(fstatSync(log).size - tail.length, 0) });
  return tail.toString('utf8', 0, length);
}
