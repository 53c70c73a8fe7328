import { z } from 'zod';
import { stringifyExact } from '../../../model/exact-json.js';
import type { Subscription } from '../../../model/subscription.js';
import { createSubscription } from '../../../subscriptions/create-subscription.js';
import { listSubscriptions } from '../../../subscriptions/list-subscriptions.js';
import { findChangeable } from '../../../subscriptions/subscription-outcome.js';
import { setSubscriptionStatus } from '../../../subscriptions/subscription-status.js';
import { updateSubscription } from '../../../subscriptions/update-subscription.js';
import { sendJson } from '../../http/responses.js';
import { INTEGRATION_ID, pageSize } from '../check-input.js';
import { notFound, Refusal } from '../problem.js';
import { defineRoute, type Exchange, INTEGRATIONS, type RestRoute } from '../route.js';
import { ORTEC_BODY, OWN_BODY, PLAIN_HMAC_BODY, readCreation } from './dialects.js';
import { ORTEC_REPLACEMENT, readReplacement, REPLACEMENT } from './replacement.js';
import { CREATED_WEBHOOK, REPLACED_WEBHOOK, WEBHOOK, WEBHOOK_PAGE, webhookOf } from './representation.js';

const ONE = { path: '/webhooks/{id}', callers: INTEGRATIONS, parameters: { id: "The subscription's id." } };
const UNKNOWN = { 404: { description: 'There is no such subscription, or it is not yours.' } };
const REFUSED = {
  409: { description: 'The profile allows this URL only once for an event type.' },
  422: { description: 'A value cannot be used, or the receiver failed the endpoint check.' },
};

export const createWebhook: RestRoute = {
  method: 'POST',
  path: '/webhooks',
  callers: INTEGRATIONS,
  operationId: 'createWebhook',
  summary: 'Create a subscription',
  body: { schema: z.union([OWN_BODY, ORTEC_BODY, PLAIN_HMAC_BODY]), required: true },
  answers: {
    201: {
      description: 'It applies to the very next publish.',
      schema: CREATED_WEBHOOK,
      headers: { Location: 'Its URL.' },
    },
    404: { description: 'There is no such integration.' },
    ...REFUSED,
  },
  handle: async ({ services, caller, body, response }) => {
    const { input, inCallersTerms } = readCreation(body);
    const outcome = await createSubscription(services, services.rules, caller, input);
    const { webhookSubscription, secret, testAttempt, warnings = [], userErrors } = outcome;
    if (!webhookSubscription) throw new Refusal(inCallersTerms(userErrors));
    const created = CREATED_WEBHOOK.parse({
      ...(await webhookOf(services.vault, webhookSubscription)),
      secret,
      testAttempt: testAttempt && {
        ...testAttempt,
        startedAt: new Date(testAttempt.startedAt).toISOString(),
      },
      warnings: inCallersTerms(warnings),
    });
    sendJson(response, 201, stringifyExact(created), {
      location: `${services.publicUrl()}/webhooks/${created.id}`,
    });
  },
};

export const listWebhooks = defineRoute({
  method: 'GET',
  path: '/webhooks',
  callers: INTEGRATIONS,
  operationId: 'listWebhooks',
  summary: 'List subscriptions, oldest first',
  query: z.strictObject({
    integrationId: INTEGRATION_ID.optional(),
    first: pageSize(50).describe('The size of the page.'),
    after: z.string().optional().describe('The `endCursor` of the page before.'),
  }),
  answers: { 200: { description: 'One page.', schema: WEBHOOK_PAGE } },
  handle: async ({ services, caller, query, response }) => {
    const { nodes, pageInfo } = listSubscriptions(services, caller, query);
    const webhooks = await Promise.all(nodes.map((node) => webhookOf(services.vault, node)));
    sendJson(response, 200, stringifyExact({ webhooks, pageInfo }));
  },
});

export const getWebhook: RestRoute = {
  ...ONE,
  method: 'GET',
  operationId: 'getWebhook',
  summary: 'Read a subscription',
  answers: { 200: { description: 'The subscription.', schema: WEBHOOK }, ...UNKNOWN },
  handle: async (exchange) =>
    sendJson(
      exchange.response,
      200,
      stringifyExact(await webhookOf(exchange.services.vault, namedIn(exchange))),
    ),
};

export const replaceWebhook: RestRoute = {
  ...ONE,
  method: 'PUT',
  operationId: 'replaceWebhook',
  summary: "Replace a subscription's settings; its profile, secret and status stay",
  body: { schema: z.union([REPLACEMENT, ORTEC_REPLACEMENT]), required: true },
  answers: { 200: { description: 'As it is now.', schema: REPLACED_WEBHOOK }, ...UNKNOWN, ...REFUSED },
  handle: async (exchange) => {
    const { services, caller, body, response } = exchange;
    const current = namedIn(exchange);
    const { input, inCallersTerms } = readReplacement(body, current);
    const outcome = await updateSubscription(services, services.rules, caller, current.id, input);
    if (!outcome.webhookSubscription) throw new Refusal(inCallersTerms(outcome.userErrors));
    const webhook = await webhookOf(services.vault, outcome.webhookSubscription);
    sendJson(response, 200, stringifyExact({ ...webhook, warnings: inCallersTerms(outcome.warnings ?? []) }));
  },
};

export const deleteWebhook: RestRoute = {
  ...ONE,
  method: 'DELETE',
  operationId: 'deleteWebhook',
  summary: 'Stop a subscription for good',
  answers: { 204: { description: 'It is deleted, or already was.' }, ...UNKNOWN },
  handle: async ({ services, caller, parameters, response }) => {
    const { userErrors } = await setSubscriptionStatus(services, caller, parameters.id!, 'DELETED');
    if (userErrors.length > 0) throw notFound(userErrors[0]!.message);
    response.writeHead(204).end();
  },
};

function namedIn({ services, caller, parameters }: Exchange): Subscription {
  const { webhookSubscription, userErrors } = findChangeable(services.directory.view, caller, parameters.id!);
  if (webhookSubscription) return webhookSubscription;
  throw notFound(userErrors[0]!.message);
}
