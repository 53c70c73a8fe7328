import { execFile, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runProcessGroup } from './process-group.js';

const docker = (...args) => promisify(execFile)('docker', args);

export function dockerAnswers() {
  return spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 10_000 }).status === 0;
}

/** A runtime (see managed-server.js) for one container. `ports` maps its ports to loopback ports. */
export function containerRuntime({ directory, image, dataPath, ports, options = [], args = [] }) {
  const name = containerName(directory);
  return {
    async prepare(signal) {
      console.error(`Using Docker's ${image}.`);
      const isPulled = spawnSync('docker', ['image', 'inspect', image]).status === 0;
      if (!isPulled && (await runProcessGroup('docker', ['pull', image], { signal })) !== 0) {
        throw new Error(`\`docker pull ${image}\` failed.`);
      }
    },
    command: 'docker',
    args: [
      'run',
      `--name=${name}`,
      `--volume=${name}:${dataPath}`,
      ...Object.entries(ports).map(([inner, outer]) => `--publish=127.0.0.1:${outer}:${inner}`),
      ...options,
      image,
      ...args,
    ],
    // Killing `docker run` leaves its container running.
    removeRemains: async () => void spawnSync('docker', ['rm', '--force', name]),
    removeData: () => docker('volume', 'rm', '--force', name),
    exec: (...commandLine) => docker('exec', name, ...commandLine),
  };
}

/** Names the container and its volume. It is kept in the directory, so a new directory means new data. */
function containerName(directory) {
  const file = join(directory, 'docker-volume');
  if (!existsSync(file)) writeFileSync(file, `hookwell-${randomUUID()}`);
  return readFileSync(file, 'utf8');
}
