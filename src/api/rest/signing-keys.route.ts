import { z } from 'zod';
import { sendJson } from '../http/responses.js';
import type { RestRoute } from './route.js';

const KEY_SET = z
  .object({
    keys: z.array(
      z.object({
        kty: z.string(),
        alg: z.string(),
        use: z.literal('sig'),
        kid: z.string(),
        n: z.string(),
        e: z.string(),
      }),
    ),
  })
  .meta({ id: 'KeySet', description: 'A JWKS (RFC 7517). It may be kept for 24 hours.' });

export const getSigningKeys: RestRoute = {
  method: 'GET',
  path: '/webhook-keys',
  callers: 'ANYONE',
  operationId: 'getSigningKeys',
  summary: 'The public keys that verify a JWS signature',
  answers: { 200: { description: 'The published keys.', schema: KEY_SET } },
  // Not to be stored by proxies: their time would add to the 24 hours for which a receiver keeps the set.
  handle: async ({ services, response }) =>
    sendJson(response, 200, JSON.stringify(await services.signingKeys.jwks())),
};

export const getWellKnownSigningKeys: RestRoute = {
  ...getSigningKeys,
  path: '/.well-known/jwks.json',
  operationId: 'getWellKnownSigningKeys',
};
