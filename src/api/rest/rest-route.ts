import type { IncomingMessage } from 'node:http';
import type { Caller } from '../../model/access.js';
import { Fault } from '../../model/fault.js';
import { type Doorkeeper, missingKey } from '../http/doorkeeper.js';
import type { Route } from '../http/http-server.js';
import { withJsonBody } from '../http/request-body.js';
import type { Services } from '../services.js';
import { checkQuery } from './check-input.js';
import { findRoute } from './find-route.js';
import { Refusal, sendRefusal } from './problem.js';
import type { RestRoute } from './route.js';

export function restRoute(services: Services, doorkeeper: Doorkeeper): Route {
  return async (request, response, path) => {
    const found = findRoute(request.method!, path);
    if (!found) return false;
    const { route, parameters } = found;
    const caller = await admit(doorkeeper, request, route);

    try {
      // An open route ignores its query, which a client may use to get past a cache.
      const query = caller ? checkQuery(route.query, request.url!.slice(path.length)) : {};
      const handle = (body?: unknown): Promise<void> =>
        route.handle({
          services,
          response,
          get caller() {
            return known(caller);
          },
          readmit: async () => known(await admit(doorkeeper, request, route)),
          parameters,
          query,
          body,
        });
      await (route.body ? withJsonBody(request, caller, handle) : handle());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      sendRefusal(response, error);
    }
    return true;
  };
}

/** Null on a route that is open to anyone, where not even a wrong key is looked at. */
async function admit(
  doorkeeper: Doorkeeper,
  request: IncomingMessage,
  { callers, method }: RestRoute,
): Promise<Caller | null> {
  if (callers === 'ANYONE') return null;
  const caller = await doorkeeper.admit(request);
  if (!callers.includes(caller.kind)) {
    throw new Fault(
      'FORBIDDEN',
      `This route is not for ${caller.kind} keys. Use a key of the kind ${callers.join(' or ')}.`,
    );
  }
  if (caller.kind === 'INTEGRATION' && caller.readOnly && method !== 'GET')
    throw new Fault('FORBIDDEN', 'This portal link is read-only.');
  return caller;
}

function known(caller: Caller | null): Caller {
  if (caller === null) throw missingKey();
  return caller;
}
