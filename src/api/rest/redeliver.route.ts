import { z } from 'zod';
import { redeliver } from '../../recovery/redeliver.js';
import { parseDateTime } from '../graphql/common/scalars.js';
import { sendJson } from '../http/responses.js';
import { checkBody, INTEGRATION_ID } from './check-input.js';
import { FIELD_ERROR, Refusal, withinBody } from './problem.js';
import { INTEGRATIONS, type RestRoute } from './route.js';

const TIME = z
  .string()
  .meta({ format: 'date-time' })
  .transform(parseDateTime)
  .pipe(z.number('Give an RFC 3339 time with an offset, such as 2026-01-05T09:30:00Z.'));

const SELECTION = z
  .strictObject({
    integrationId: INTEGRATION_ID.nullish(),
    webhookSubscriptionId: z.string().nullish().describe('Of this subscription.'),
    tenant: z.string().nullish().describe('Of events in this tenant.'),
    since: TIME.nullish().describe('Published at or after this time.'),
    until: TIME.nullish().describe('Published before this time.'),
    deliveryIds: z.array(z.string()).nullish().describe('At most 1000. Sent again even if they succeeded.'),
    includeRetrying: z.boolean().nullish().describe('False leaves alone what still waits on the ladder.'),
  })
  .meta({ id: 'RedeliverySelection', description: 'Every part that is set must hold.' });

const REDELIVERY = z
  .object({
    count: z.int().describe('How many were queued.'),
    skippedCount: z.int().describe('How many were left, such as those of a disabled subscription.'),
    warnings: z.array(FIELD_ERROR).describe('Why they were left.'),
  })
  .meta({ id: 'Redelivery' });

export const redeliverFailed: RestRoute = {
  method: 'PUT',
  path: '/webhooks/redeliver',
  callers: INTEGRATIONS,
  operationId: 'redeliver',
  summary: "Send failed deliveries again: without a body, all of the calling integration's",
  body: { schema: SELECTION, required: false },
  answers: {
    200: { description: 'The deliveries are queued.', schema: REDELIVERY },
    404: { description: 'The body names something that does not exist.' },
    422: { description: 'The selection cannot be used.' },
  },
  handle: async ({ services, caller, body = {}, response }) => {
    const selection = checkBody(SELECTION, body);
    const { count, skippedCount, userErrors } = await redeliver(services, services.rules, caller, selection);
    if (count === undefined) throw new Refusal(withinBody(userErrors));
    sendJson(response, 200, JSON.stringify({ count, skippedCount, warnings: withinBody(userErrors) }));
  },
};
