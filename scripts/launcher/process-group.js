import { spawn } from 'node:child_process';
import { constants } from 'node:os';

const STOP_GRACE_MS = 60_000;

/**
 * Starts a command in a process group of its own. Ctrl-C then reaches only the launcher, which stops
 * things in order, and whatever the command spawned ends with it.
 */
export function startProcessGroup(command, args, options) {
  const child = spawn(command, args, { stdio: 'inherit', ...options, detached: true });
  const watchdog = child.pid && startWatchdog(child.pid);
  let running = true;

  /** The exit code, as a shell would report it. */
  const exited = new Promise((resolve) => {
    child.once('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
    child.once('error', (error) => {
      console.error(`Cannot run ${command}: ${error.message}`);
      resolve(127);
    });
  }).finally(() => {
    running = false;
    watchdog?.stdin.end();
  });

  async function stop() {
    child.kill('SIGTERM');
    const overdue = setTimeout(kill, STOP_GRACE_MS);
    await exited;
    clearTimeout(overdue);
  }

  async function kill() {
    child.kill('SIGKILL');
    await exited;
  }

  return { pid: child.pid, exited, isRunning: () => running, stop, kill };
}

/** Runs a command to its end, or until `signal` aborts, and resolves to its exit code. */
export async function runProcessGroup(command, args, { signal, ...options }) {
  signal?.throwIfAborted();
  const group = startProcessGroup(command, args, options);
  signal?.addEventListener('abort', group.stop);
  const exitCode = await group.exited;
  signal?.removeEventListener('abort', group.stop);
  return exitCode;
}

/** Kills the group when its input closes, which also happens when this process dies of `kill -9`. */
function startWatchdog(groupId) {
  return spawn('/bin/sh', ['-c', `read -r _; kill -s KILL -- -${groupId}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
}
