import { z } from 'zod';
import { CHANGES } from '../../../model/event.js';
import type { ProfileName } from '../../../model/subscription.js';

const TIME = z.iso.datetime({ offset: true });
const OCCURRED_AT = TIME.describe('When the event occurred.');
const EVENT_ID = z.uuid().describe("The event's id, the same on every attempt.");
const EVENT_TYPE = z.string().describe("The event's type; `webhook.test` in a test call.");
const TENANT = z.string().describe("The tenant's code.");
const OBJECT = z.record(z.string(), z.unknown());

const LINKED_ENTITY = z
  .object({
    id: z.string(),
    _links: z.array(z.object({ rel: z.literal('self'), href: z.string(), method: z.literal('GET') })),
  })
  .describe("Named after the entity's type, and absent if the event has no entity.");

/** What each profile sends. Bodies are written as text, so the tests hold real calls against these. */
export const WEBHOOK_BODIES: Record<ProfileName, z.ZodType> = {
  STANDARD: z
    .object({
      type: EVENT_TYPE,
      timestamp: OCCURRED_AT,
      tenant: TENANT,
      entity: z
        .object({ type: z.string(), id: z.string(), change: z.enum(CHANGES), version: z.string().nullable() })
        .optional(),
      data: z.unknown().optional().describe('As published. Not in a thin payload.'),
      previousAttributes: OBJECT.optional().describe('Not in a thin payload.'),
    })
    .meta({ id: 'StandardCall' }),

  ORTEC: z
    .object({ id: EVENT_ID, created: OCCURRED_AT, name: EVENT_TYPE })
    .catchall(LINKED_ENTITY)
    .meta({ id: 'OrtecCall' }),

  OTESSE: z
    .object({
      id: z.uuid().describe("The delivery's id, the same on every attempt."),
      type: EVENT_TYPE,
      timestamp: OCCURRED_AT,
      orgId: TENANT.optional(),
      data: z
        .unknown()
        .describe('As published. Thin: `{id}`. In a test call: `{subscriptionId, timestamp}`.'),
      metadata: z
        .object({
          actorId: z.string().nullable(),
          actorType: z.string().nullable(),
          source: z.string().nullable(),
        })
        .optional(),
      test: z.literal(true).optional().describe('Marks a test call, which has no `orgId` or `metadata`.'),
    })
    .meta({ id: 'OtesseCall' }),

  OFFICERND: z
    .object({
      event: EVENT_ID,
      eventType: EVENT_TYPE,
      data: z
        .object({
          object: z.unknown().describe('As published. Thin: `{_id}`.'),
          previousAttributes: OBJECT.optional().describe('Only on updates, and not in a thin payload.'),
        })
        .catchall(z.string().describe("A parent's id, named after its type.")),
      createdAt: OCCURRED_AT,
    })
    .meta({ id: 'OfficerndCall' }),

  ONS: z
    .object({
      customerCode: TENANT,
      modelType: z.string().describe("The entity's type; the event's for a CUSTOM change; `nop` in a NOP."),
      eventType: z.enum([...CHANGES, 'NOP']),
      id: z.union([z.number(), z.string()]).describe('A number, of any length, when it is a plain integer.'),
      timestamp: OCCURRED_AT,
      amountOfRetries: z.int().describe('The number of earlier attempts, redeliveries included.'),
    })
    .meta({ id: 'OnsCall' }),

  PLAIN_HMAC: z
    .object({
      Timestamp: TIME.describe("The attempt's time."),
      UniqueId: z.uuid().describe('Made for this attempt.'),
      Event: EVENT_TYPE,
      Data: z.unknown().describe('As published.'),
    })
    .meta({ id: 'PlainHmacCall' }),
};
