import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Backend } from './backend.js';
import { Client } from './client.js';

const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export interface ProcessOptions {
  env?: Record<string, string | undefined>;
  role?: string;
  nodeArgs?: string[];
}

export type GatewayProcess = Awaited<ReturnType<typeof spawnGateway>>;

/** `hookwell serve` from the build. If it ends before it is ready, this rejects with its standard error. */
export async function spawnGateway(
  backend: Backend,
  { env, role = 'all', nodeArgs = [] }: ProcessOptions = {},
) {
  const variables = { PATH: process.env.PATH, ...backend.env, ...env };
  const child = spawn(process.execPath, [...nodeArgs, MAIN, 'serve', '--role', role], {
    env: variables,
    cwd: backend.dataDir,
  });
  const exited = once(child, 'close').then(([code, signal]) => code ?? signal);
  const logs: any[] = [];
  let stderr = '';
  child.stderr.on('data', (part) => (stderr += part));

  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => {
      const entry = JSON.parse(line);
      logs.push(entry);
      if (entry.msg === 'ready') resolve(entry.url);
    });
    exited.then((exitCode) => reject(Object.assign(new Error(stderr), { exitCode })));
  });

  /** Resolves to the exit code, or to the signal that ended it. */
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  const as = (key: string | null) => new Client(url, key);
  return {
    url,
    backend,
    logs,
    child,
    exited,
    stop,
    as,
    admin: as(variables.HOOKWELL_ADMIN_KEY ?? null),
    stderr: () => stderr,
  };
}
