import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { startProcessGroup } from './process-group.js';
import { waitUntilReady } from './readiness.js';

const LOG_LINES_SHOWN = 30;

/**
 * Starts a server and returns its handle. Without a `directory` its data is temporary.
 *
 * `createRuntime(directory)` says how it runs: `command`, `args`, `env`, and the optional steps
 * `prepare(signal, stdio)` once, `removeRemains()` around every run, `release()` at the end, and
 * `removeData()` for temporary data outside the directory.
 */
export async function startManagedServer({ name, directory, createRuntime, isReady, signal }) {
  const isTemporary = directory === undefined;
  const home = isTemporary ? mkdtempSync(join(tmpdir(), `hookwell-${name}-`)) : resolve(directory);
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const runtime = await createRuntime(home);
  const logFile = join(home, 'server.log');
  const log = openSync(logFile, 'w');
  const stdio = ['ignore', log, log];
  let group;
  let stopping;

  async function run() {
    await runtime.removeRemains?.();
    group = startProcessGroup(runtime.command, runtime.args, { cwd: home, env: runtime.env, stdio });
    await waitUntilReady({ name, group, isReady, signal });
  }

  async function kill() {
    await group?.kill();
    await runtime.removeRemains?.();
  }

  async function restart() {
    if (stopping) throw new Error(`${name} was stopped for good. Use kill() before restart().`);
    await group.stop();
    await run();
  }

  async function shutDown() {
    // Data that is about to be deleted needs no orderly shutdown.
    if (!isTemporary) await group?.stop();
    await kill();
    await runtime.release?.();
    closeSync(log);
    if (!isTemporary) return;
    await runtime.removeData?.();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  const stop = () => (stopping ??= shutDown());

  try {
    await runtime.prepare?.(signal, stdio);
    await run();
  } catch (error) {
    const logTail = readFileSync(logFile, 'utf8').split('\n').slice(-LOG_LINES_SHOWN).join('\n');
    await stop();
    throw new Error(`${error.message}\n${logTail}`, { cause: error });
  }
  return { runtime, handle: { directory: home, logFile, kill, restart, stop } };
}
