import type { Doorkeeper } from '../http/doorkeeper.js';
import type { Route } from '../http/http-server.js';
import { sendJson } from '../http/responses.js';
import type { Services } from '../services.js';

export function restRoute(services: Services, _doorkeeper: Doorkeeper): Route {
  return async (request, response, path) => {
    if (request.method !== 'GET' || (path !== '/webhook-keys' && path !== '/.well-known/jwks.json'))
      return false;
    sendJson(response, 200, JSON.stringify(await services.signingKeys.jwks()));
    return true;
  };
}
