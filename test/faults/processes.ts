import { afterAll, afterEach, beforeAll } from '@jest/globals';
import { type Backend, createBackend } from '../support/backend.js';
import { type GatewayProcess, type ProcessOptions, spawnGateway } from '../support/gateway-process.js';

/** One database and vhost for the file. The processes that a test starts on them end with the test. */
export function useProcesses() {
  const backend = {} as Backend;
  const starts: Promise<GatewayProcess>[] = [];
  beforeAll(async () => void Object.assign(backend, await createBackend('servers')));
  afterEach(() => Promise.allSettled(starts.splice(0).map(async (each) => (await each).stop('SIGKILL'))));
  afterAll(() => backend.drop?.());

  function start(options?: ProcessOptions) {
    const starting = spawnGateway(backend, options);
    starts.push(starting);
    return starting;
  }
  return { backend, start };
}
