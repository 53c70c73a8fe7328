import { z } from 'zod';
import {
  PROFILE_NAMES,
  SIGNATURE_SCHEMES,
  type Subscription,
  SUBSCRIPTION_STATUSES,
} from '../../../model/subscription.js';
import { withCredentials } from '../../../store/credentials.js';
import type { Vault } from '../../../store/vault.js';
import { subscriptionNode } from '../../graphql/subscription/subscription-node.js';
import { FIELD_ERROR } from '../problem.js';
import { SETTINGS } from './options.js';

/** What is shown and cannot be replaced. */
export const FIXED = {
  id: z.string(),
  integrationId: z.string(),
  profile: z.enum(PROFILE_NAMES),
  signatureScheme: z.enum(SIGNATURE_SCHEMES).nullable(),
  publicKey: z.string().nullable().describe('What the receiver verifies with, under ED25519.'),
  secretRevealable: z.boolean(),
  status: z.enum(SUBSCRIPTION_STATUSES),
  statusReason: z.string().nullable(),
  createdAt: z.iso.datetime(),
  authentication: z
    .object({
      headerNames: z.array(z.string()),
      oauth1: z.boolean(),
      oauth2: z.boolean(),
      clientCertificate: z.boolean(),
      privateCa: z.boolean(),
    })
    .meta({ id: 'Authentication', description: 'Which credentials are set. Their values are never shown.' }),
};

export const WEBHOOK = z
  .object({ ...FIXED, url: z.string(), eventTypes: z.array(z.string()), ...SETTINGS })
  .meta({ id: 'Webhook', description: "A subscription, with its profile's defaults filled in." });

export const WEBHOOK_PAGE = z
  .object({
    webhooks: z.array(WEBHOOK),
    pageInfo: z.object({
      hasNextPage: z.boolean(),
      endCursor: z.string().nullable().describe('Pass it as `after` to get the next page.'),
    }),
  })
  .meta({ id: 'WebhookPage' });

const WARNINGS = z.array(FIELD_ERROR).describe('What was accepted but looks like a mistake.');

export const REPLACED_WEBHOOK = WEBHOOK.extend({ warnings: WARNINGS }).meta({ id: 'ReplacedWebhook' });

export const CREATED_WEBHOOK = WEBHOOK.extend({
  secret: z.string().nullable().describe('What the receiver verifies with. It is shown only here.'),
  testAttempt: z
    .object({
      startedAt: z.iso.datetime(),
      durationMs: z.int(),
      succeeded: z.boolean(),
      responseStatus: z.int().nullable(),
      responseBody: z.string().nullable(),
      error: z.string().nullable(),
    })
    .nullable()
    .describe('The test call, if one was made.'),
  warnings: WARNINGS,
}).meta({ id: 'CreatedWebhook' });

/** It passes through the schema, so a setting is shown only once it is documented. */
export async function webhookOf(vault: Vault, subscription: Subscription): Promise<z.output<typeof WEBHOOK>> {
  const { headers, oauth1, oauth2, tls } = (await withCredentials(vault, subscription)).credentials;
  const node = subscriptionNode(subscription);
  return WEBHOOK.parse({
    ...node,
    signatureScheme: node.signatureScheme ?? null,
    publicKey: node.publicKey ?? null,
    createdAt: new Date(node.createdAt).toISOString(),
    authentication: {
      headerNames: headers.map(({ name }) => name),
      oauth1: Boolean(oauth1),
      oauth2: Boolean(oauth2),
      clientCertificate: Boolean(tls?.clientCertificate),
      privateCa: Boolean(tls?.caCertificate),
    },
  });
}
