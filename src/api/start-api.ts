import { serveConsole } from './console/serve-console.js';
import { startGraphql } from './graphql/graphql-route.js';
import { buildApiSchema } from './graphql/schema.js';
import { serveWebSockets } from './graphql/web-sockets.js';
import { Doorkeeper, type DoorSettings } from './http/doorkeeper.js';
import { healthRoute } from './http/health-route.js';
import { HttpServer, type ListenSettings } from './http/http-server.js';
import { metricsRoute } from './http/metrics-route.js';
import { servePlayground } from './playground/serve-playground.js';
import { restRoute } from './rest/rest-route.js';
import type { Services } from './services.js';

export interface ApiSettings extends DoorSettings, ListenSettings {
  metricsKey: string | undefined;
  /** A worker answers only for its health and metrics. */
  isWorkerOnly: boolean;
}

export interface Api {
  url: string;
  stop: () => Promise<void>;
}

export async function startApi(services: Services, settings: ApiSettings): Promise<Api> {
  const doorkeeper = new Doorkeeper(services, settings);
  const metricsKeys = [settings.adminKey, settings.metricsKey ?? settings.adminKey];
  const operations = [healthRoute(services), metricsRoute(services, doorkeeper, metricsKeys)];
  if (settings.isWorkerOnly) {
    const http = new HttpServer(services, settings, operations);
    return { url: await http.listen(), stop: () => http.close() };
  }

  const graphql = await startGraphql(buildApiSchema(), services, doorkeeper);
  const routes = [
    servePlayground,
    graphql.route,
    ...operations,
    restRoute(services, doorkeeper),
    serveConsole,
  ];
  const http = new HttpServer(services, settings, routes);
  const closeWebSockets = serveWebSockets(http.server, buildApiSchema(), services, doorkeeper);
  return {
    url: await http.listen(),
    stop: async () => {
      closeWebSockets();
      await http.close();
      await graphql.stop();
    },
  };
}
