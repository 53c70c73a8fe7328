import { hashOfKey } from '../../access/api-keys.js';
import { measureInstallation } from '../../delivery/measure-installation.js';
import { Fault } from '../../model/fault.js';
import type { Services } from '../services.js';
import { bearerOf, type Doorkeeper } from './doorkeeper.js';
import type { Route } from './http-server.js';

/** `keys` are the ones from the settings. They need no database, so metrics can tell of its outage. */
export function metricsRoute(services: Services, doorkeeper: Doorkeeper, keys: readonly string[]): Route {
  const hashes = keys.map(hashOfKey);
  return async (request, response, path) => {
    if (path !== '/metrics') return false;
    const isKnown = hashes.includes(hashOfKey(bearerOf(request.headers.authorization) ?? ''));
    if (!isKnown && (await doorkeeper.admit(request)).kind !== 'ADMIN') {
      throw new Fault('FORBIDDEN', 'Metrics need an admin key, or HOOKWELL_METRICS_KEY.');
    }
    await measureInstallation(services, services.rules.failedCapacity);
    const { registry } = services.metrics;
    const text = await registry.metrics();
    response.writeHead(200, { 'content-type': registry.contentType, 'cache-control': 'no-store' }).end(text);
    return true;
  };
}
