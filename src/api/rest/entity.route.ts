import { z } from 'zod';
import { readEntities } from '../../recovery/resync.js';
import { sendJson } from '../http/responses.js';
import { notFound } from './problem.js';
import { INTEGRATIONS, type RestRoute } from './route.js';

export const getEntity: RestRoute = {
  method: 'GET',
  path: '/api/{apiVersion}/tenants/{tenant}/entities/{type}/{id}',
  callers: INTEGRATIONS,
  operationId: 'getEntity',
  summary: "An entity's latest state, where the links in thin webhooks point",
  parameters: {
    apiVersion:
      "A subscription's `apiVersion`. The gateway keeps one form of an entity, and serves it for all.",
    tenant: "The tenant's code.",
    type: "The entity's type.",
    id: "The producer's id for it.",
  },
  answers: {
    200: {
      description: 'The data as it was published, byte for byte.',
      schema: z.unknown(),
      headers: { ETag: "The entity's version, in quotes." },
    },
    304: { description: 'The version in `If-None-Match` is still the latest.' },
    404: { description: 'There is no such entity.' },
    410: { description: 'The entity was deleted.' },
  },
  handle: async ({ services, caller, parameters: { tenant, type, id }, response }) => {
    const [entity] = await services.largeReads.run(1, () =>
      readEntities(services, caller, { tenant: tenant!, type: type!, ids: [id!] }),
    );
    if (!entity) throw notFound('There is no such entity. Check the type and the id; case matters.');
    if (entity.deleted) throw notFound('This entity was deleted.', 410);

    const etag = `"${entity.version}"`;
    if (response.req.headers['if-none-match']?.includes(etag)) response.writeHead(304, { etag }).end();
    else sendJson(response, 200, entity.dataJson ?? 'null', { etag });
  },
};
