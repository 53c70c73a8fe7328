import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterEach } from '@jest/globals';

const programs = [];
afterEach(() => Promise.all(programs.splice(0).map((program) => program.end('SIGKILL'))));

/** A Node.js process that lasts until the test ends at most. */
export function startProgram(args, env = {}) {
  const child = spawn(process.execPath, args, { env });
  const program = {
    stdout: '',
    stderr: '',
    /** The exit code, or the signal that ended it. */
    exited: once(child, 'close').then(([code, signal]) => code ?? signal),
    end: (signal) => {
      child.kill(signal);
      return program.exited;
    },
  };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (part) => (program[name] += part));
  programs.push(program);
  return program;
}
