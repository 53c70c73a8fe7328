import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { type Backend, createBackend } from '../support/backend.js';
import { movableClock, startInProcess, type TestGateway } from '../support/gateway.js';
import { eventually } from '../support/wait.js';
import { startProxy } from './suite/proxy.js';

/** One gateway for the file, which reaches one of its servers by way of a proxy. */
export function useProxiedGateway(variable: 'HOOKWELL_DATABASE_URL' | 'HOOKWELL_AMQP_URL') {
  const rig = { clock: movableClock() } as {
    clock: ReturnType<typeof movableClock>;
    backend: Backend;
    proxy: Awaited<ReturnType<typeof startProxy>>;
    env: Record<string, string>;
    gateway: TestGateway;
  };
  beforeAll(async () => {
    rig.backend = await createBackend('servers');
    rig.proxy = await startProxy(rig.backend.env[variable]);
    rig.env = { [variable]: rig.proxy.url };
    rig.gateway = await startInProcess(rig.backend, { env: rig.env, clock: rig.clock });
  });
  afterEach(async () => {
    await rig.proxy.restore();
    await eventually(async () => expect(await readiness(rig.gateway)).toMatchObject({ status: 'ready' }));
  });
  afterAll(async () => {
    await rig.gateway?.stop();
    rig.proxy?.cut();
    await rig.backend?.drop();
    const [error] = rig.gateway?.logs.filter(({ level }) => level >= 50) ?? [];
    if (error) throw new Error(`The gateway took an outage for a bug: ${JSON.stringify(error)}`);
  });
  return rig;
}

export async function readiness({ url }: { url: string }) {
  const response = await fetch(`${url}/readyz`);
  return { httpStatus: response.status, ...((await response.json()) as object) };
}
