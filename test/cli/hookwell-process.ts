import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from '@jest/globals';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const root = mkdtempSync(join(tmpdir(), 'hookwell-cli-'));
const started = [];

afterAll(async () => {
  await Promise.all(started.map((command) => command.stop('SIGKILL')));
  rmSync(root, { recursive: true, force: true });
});

export function newFolder() {
  return mkdtempSync(join(root, 'folder-'));
}

/** Starts the built command as a user would, with none of this process's settings. */
export function startHookwell(args, { cwd = newFolder(), env = {} } = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
      child.emit('output');
    });
  }
  // A command that stops at a bad line does not read the rest.
  child.stdin.on('error', () => undefined);
  const ended = new Promise<any>((resolve) => child.on('close', (code) => resolve({ code, ...output })));

  const command = {
    child,
    output,
    ended,
    stop: (signal = 'SIGTERM') => (child.kill(signal), ended),
    /** Resolves to the first match in what the command prints. */
    printed: (pattern) =>
      new Promise<any>((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
          if (match) resolve(match);
        };
        child.on('output', look);
        look();
        void ended.then(() => reject(new Error(`It never printed ${pattern}: ${JSON.stringify(output)}`)));
      }),
  };
  started.push(command);
  return command;
}

export function runHookwell(args, { input = '', ...options }: any = {}) {
  const command = startHookwell(args, options);
  command.child.stdin.end(input);
  return command.ended;
}

export function jsonLines(text) {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
