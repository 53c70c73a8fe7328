import type { Runtime } from '../../runtime.js';
import type { Route } from './http-server.js';
import { sendJson } from './responses.js';

/**
 * Readiness follows the database alone. Without the broker the gateway still accepts and delivers, only
 * later, and taking every process out of a load balancer would turn that into an outage.
 */
export function healthRoute({ database, queue }: Runtime): Route {
  return async (_request, response, path) => {
    if (path === '/healthz') {
      sendJson(response, 200, '{"status":"alive"}');
    } else if (path === '/readyz') {
      const hasDatabase = await database.ping().then(
        () => true,
        () => false,
      );
      const status = !hasDatabase ? 'unavailable' : queue.isConnected ? 'ready' : 'degraded';
      const body = {
        status,
        database: hasDatabase ? 'up' : 'down',
        broker: queue.isConnected ? 'up' : 'down',
      };
      sendJson(response, hasDatabase ? 200 : 503, JSON.stringify(body));
    }
    return response.headersSent;
  };
}
