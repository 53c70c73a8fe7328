import { afterAll, beforeAll } from '@jest/globals';
import { pino } from 'pino';
import { startGateway, type Surroundings } from '../../src/app.js';
import { loadSettings, type Role } from '../../src/settings/load-settings.js';
import { type Backend, createBackend, type Mode } from './backend.js';
import { Client } from './client.js';

export interface GatewayOptions extends Omit<Surroundings, 'logger'> {
  env?: Record<string, string>;
  role?: Role;
}

export type TestGateway = Awaited<ReturnType<typeof startInProcess>>;

/** The real gateway, in the test's process. `logs` holds every line, down to debug. */
export async function startInProcess(backend: Backend, { env, role, ...surroundings }: GatewayOptions = {}) {
  const logs: any[] = [];
  const logger = pino({ level: 'debug' }, { write: (line) => logs.push(JSON.parse(line)) });
  const settings = loadSettings({ ...backend.env, ...env }, { role });
  const { url, stop } = await startGateway(settings, { ...surroundings, logger });
  return {
    url,
    backend,
    logs,
    stop,
    admin: new Client(url, settings.adminKey),
    as: (key: string | null) => new Client(url, key),
  };
}

/** One gateway for the enclosing `describe`. An internal error in its log fails the suite. */
export function useGateway(mode: Mode, options?: GatewayOptions): TestGateway {
  const gateway = {} as TestGateway;
  beforeAll(
    async () => void Object.assign(gateway, await startInProcess(await createBackend(mode), options)),
  );
  afterAll(async () => {
    await gateway.stop?.();
    await gateway.backend?.drop();
    const errors = gateway.logs?.filter(({ level }) => level >= 50) ?? [];
    if (errors.length > 0)
      throw new Error(`The gateway logged errors: ${JSON.stringify(errors.slice(0, 3), null, 2)}`);
  });
  return gateway;
}

/** A clock that runs, and can be pushed ahead. */
export function movableClock() {
  let offset = 0;
  return Object.assign(() => Date.now() + offset, { advance: (ms: number) => void (offset += ms) });
}
