import { expect, test } from '@jest/globals';
import { REST_ROUTES } from '../../src/api/rest/routes.js';
import type { TestGateway } from '../support/gateway.js';
import { OWNED, type World } from './world.js';

interface RouteRule {
  /** A path, and perhaps a body, that aim at what the owner has. */
  aim: (world: World) => [string, object?] | Promise<[string, object?]>;
  /** The status for the owner and the admin. */
  served: number;
  /** The status for other integrations. Without it, the route is open to anyone. */
  others?: number;
  neighbour?: number;
}

const spare = async (world: World) => `/webhooks/${await world.newSubscription()}`;

const RULES: Record<string, RouteRule> = {
  'POST /webhooks': {
    aim: ({ integrationId, url }) => ['/webhooks', { integrationId, url, eventTypes: ['x.y'] }],
    served: 201,
    others: 403,
  },
  'GET /webhooks': {
    aim: ({ integrationId }) => [`/webhooks?integrationId=${integrationId}`],
    served: 200,
    others: 403,
  },
  'PUT /webhooks/redeliver': {
    aim: ({ deliveryId }) => ['/webhooks/redeliver', { deliveryIds: [deliveryId] }],
    served: 200,
    others: 404,
  },
  'GET /webhooks/{id}': { aim: async (world) => [await spare(world)], served: 200, others: 404 },
  'PUT /webhooks/{id}': {
    aim: async (world) => [await spare(world), { url: world.url, eventTypes: ['x.y'] }],
    served: 200,
    others: 404,
  },
  'DELETE /webhooks/{id}': { aim: async (world) => [await spare(world)], served: 204, others: 404 },
  'GET /api/{apiVersion}/tenants/{tenant}/entities/{type}/{id}': {
    aim: ({ tenant }) => [`/api/v1/tenants/${tenant}/entities/invoice/${OWNED}`],
    served: 200,
    others: 403,
  },
  'GET /resync': {
    aim: ({ tenant }) => [`/resync?tenant=${tenant}`],
    served: 200,
    others: 403,
    neighbour: 200,
  },
  'GET /webhook-keys': { aim: () => ['/webhook-keys'], served: 200 },
  'GET /.well-known/jwks.json': { aim: () => ['/.well-known/jwks.json'], served: 200 },
};

/** The tests of the routes beside /graphql, on a gateway that is running anyway. */
export function restAccess(gateway: TestGateway, world: World) {
  async function send(caller: string, method: string, path: string, body?: object) {
    const key = world.keys[caller];
    const response = await fetch(gateway.url + path, {
      method,
      headers: { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) },
      body: JSON.stringify(body),
    });
    return { status: response.status, text: await response.text() };
  }

  test('every REST route has a rule', () => {
    const routes = REST_ROUTES.map(({ method, path }) => `${method} ${path}`);
    expect(Object.keys(RULES).sort()).toEqual(routes.sort());
  });

  test.each(Object.entries(RULES))('%s serves only those it is for', async (route, rule) => {
    const [method] = route.split(' ');
    const [path, body] = await rule.aim(world);
    const { served, others, neighbour = others } = rule;
    const statuses = {
      nobody: 401,
      revoked: 401,
      publisher: 403,
      foreignPublisher: 403,
      neighbour,
      stranger: others,
      readOnlyLink: method === 'GET' ? served : 403,
      owner: served,
      admin: served,
    };
    for (const [caller, expected] of Object.entries(statuses)) {
      const { status, text } = await send(caller, method, path, body);
      expect({ caller, status }).toEqual({ caller, status: others === undefined ? served : expected });
      if (!['readOnlyLink', 'owner', 'admin'].includes(caller)) expect(text).not.toContain(OWNED);
    }
  });

  test('metrics are for admins, and health is for anyone', async () => {
    for (const caller of Object.keys(world.keys)) {
      const status = { admin: 200, nobody: 401, revoked: 401 }[caller] ?? 403;
      expect({ caller, ...(await send(caller, 'GET', '/metrics')) }).toMatchObject({ caller, status });
      for (const path of ['/healthz', '/readyz']) expect((await send(caller, 'GET', path)).status).toBe(200);
    }
  });
}
