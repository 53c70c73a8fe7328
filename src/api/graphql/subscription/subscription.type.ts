import { Field, Float, ID, Int, ObjectType } from 'type-graphql';
import type {
  HttpMethod,
  PayloadMode,
  ProfileName,
  SignatureScheme,
  SubscriptionStatus,
} from '../../../model/subscription.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { connectionOf } from '../common/page.type.js';
import { Payload, UserErrorType } from '../common/payload.type.js';
import { DateTime, Json } from '../common/scalars.js';
import { AttemptType } from '../delivery/attempt.type.js';

export const ProfileNameEnum = enumOf<ProfileName>(
  'Profile',
  'A preset of envelope, signature, success rule, timeout and ladder.',
  {
    STANDARD: 'Standard Webhooks.',
    ORTEC: 'Thin, with links, signed with a JWS.',
    OTESSE: '`X-Webhook-Signature` over timestamp and body.',
    OFFICERND: '`officernd-signature` over body and timestamp.',
    ONS: 'Thin, signed with HMAC-SHA512, checked with NOP calls.',
    PLAIN_HMAC: '`signature` over the body.',
  },
);

export const PayloadModeEnum = enumOf<PayloadMode>(
  'PayloadMode',
  "Whether a webhook carries the event's data.",
  {
    FULL: 'With the data.',
    THIN: 'Names the entity, for the receiver to fetch.',
  },
);

export const HttpMethodEnum = enumOf<HttpMethod>('HttpMethod', 'The method of the calls.', {
  POST: 'HTTP POST.',
  PUT: 'HTTP PUT.',
});

export const SignatureSchemeEnum = enumOf<SignatureScheme>(
  'SignatureScheme',
  'How the STANDARD profile signs.',
  {
    HMAC: 'With a shared secret.',
    ED25519: 'With a private key; the receiver gets the public one.',
  },
);

export const SubscriptionStatusEnum = enumOf<SubscriptionStatus>(
  'WebhookSubscriptionStatus',
  'Whether a subscription gets webhooks.',
  {
    ACTIVE: 'It does.',
    DISABLED: 'Its owner stopped it. It gets no new deliveries, and missing one raises `resyncRequired`.',
    AUTO_DISABLED: 'The gateway stopped it. New deliveries collect in the failed store.',
    DELETED: 'Stopped for good.',
  },
);

@ObjectType('DataCondition', { description: "A test of one value in an event's data." })
export class DataConditionType {
  @RequiredField(() => String, 'Keys joined by dots.') path!: string;
  @Field(() => [Json], { nullable: 'itemsAndList', description: 'The value must be one of these.' }) oneOf?:
    unknown[] | null;
  @Field(() => [Json], { nullable: 'itemsAndList', description: 'The value must be none of these.' })
  noneOf?: unknown[] | null;
  @OptionalField(() => Float, 'The value must be a number above this.') greaterThan?: number | null;
  @OptionalField(() => Float, 'The value must be a number below this.') lessThan?: number | null;
}

@ObjectType('EventFilter', { description: 'Narrows a subscription by what its events hold.' })
export class EventFilterType {
  @RequiredField(() => [DataConditionType], 'All must hold.') data!: DataConditionType[];
  @OptionalField(() => [String], 'One of these must be in `previousAttributes`.') changedAttributes?:
    string[] | null;
}

@ObjectType('WebhookSubscription', {
  description: "An integration's URL, event types and profile. Secrets and header values are never shown.",
})
export class WebhookSubscriptionType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => ID, 'Its owner.') integrationId!: string;
  @OptionalField(() => String, 'For people.') name?: string | null;
  @OptionalField(() => String, 'For people.') description?: string | null;
  @RequiredField(() => String, 'Where calls go.') url!: string;
  @RequiredField(() => [String], 'Patterns of the event types that it takes.') eventTypes!: string[];
  @OptionalField(() => [String], 'Null: every granted tenant.') tenants?: string[] | null;
  @RequiredField(() => ProfileNameEnum, 'The wire format.') profile!: ProfileName;
  @RequiredField(() => PayloadModeEnum, 'Full or thin.') payloadMode!: PayloadMode;
  @RequiredField(() => HttpMethodEnum, 'Of its calls.') method!: HttpMethod;
  @RequiredField(() => SubscriptionStatusEnum, 'Whether it gets webhooks.') status!: SubscriptionStatus;
  @OptionalField(() => String, 'Why the gateway disabled or deleted it.') statusReason?: string | null;
  @RequiredField(() => [Int], 'The wait before each retry.') retryDelaysSeconds!: number[];
  @RequiredField(() => Int, 'For a whole call.') timeoutSeconds!: number;
  @OptionalField(() => String, 'The version in links to entities, where the profile sends links.')
  apiVersion?: string | null;
  @OptionalField(() => SignatureSchemeEnum, "Null: the profile's usual signature.")
  signatureScheme?: SignatureScheme | null;
  @OptionalField(() => String, 'What the receiver verifies with, under ED25519.') publicKey?: string | null;
  @RequiredField(() => Boolean, 'Whether a new URL must answer a challenge.') challenge!: boolean;
  @RequiredField(() => Boolean, 'Whether `webhookSubscriptionRevealSecret` works in its profile.')
  secretRevealable!: boolean;
  @OptionalField(
    () => Int,
    'Calls in flight, over all workers. Null: 8 to 256 on each, by how the receiver answers.',
  )
  maxConcurrency?: number | null;
  @OptionalField(() => Int, 'Calls a second, over all workers.') rateLimitPerSecond?: number | null;
  @RequiredField(() => Boolean, 'Whether a dead receiver gets only probes.') circuitBreaker!: boolean;
  @RequiredField(() => Boolean, "Whether each entity's deliveries go one at a time, in order.")
  ordered!: boolean;
  @OptionalField(() => Int, 'How long an update waits for later ones to stand for it.') coalesceSeconds?:
    number | null;
  @RequiredField(() => Boolean, 'Whether it skips events that its own integration caused.')
  skipOwnChanges!: boolean;
  @OptionalField(() => EventFilterType, 'Narrows its events by their content.')
  filter?: EventFilterType | null;
  @RequiredField(() => DateTime, 'When it was created.') createdAt!: number;
}

export const WebhookSubscriptionConnection = connectionOf('WebhookSubscription', WebhookSubscriptionType);

@ObjectType('WebhookAuthentication', {
  description: 'How the gateway proves itself to the receiver, beside the signature. No values are shown.',
})
export class AuthenticationType {
  @RequiredField(() => [String], 'Of the custom headers.') headerNames!: string[];
  @RequiredField(() => Boolean, 'Whether OAuth 1.0 is set.') oauth1!: boolean;
  @RequiredField(() => Boolean, 'Whether OAuth 2.0 is set.') oauth2!: boolean;
  @RequiredField(() => Boolean, 'Whether mutual TLS is set.') clientCertificate!: boolean;
  @RequiredField(() => Boolean, 'Whether a private CA is set.') privateCa!: boolean;
}

@ObjectType({ description: 'The answer to a change of a subscription.' })
export class WebhookSubscriptionPayload extends Payload {
  @OptionalField(() => WebhookSubscriptionType, 'As it is now.')
  webhookSubscription?: WebhookSubscriptionType | null;
  @OptionalField(() => String, 'What the receiver verifies with. Only on create, rotate and reveal.')
  secret?: string | null;
  @OptionalField(() => AttemptType, 'The test call, if one was made.') testAttempt?: AttemptType | null;
  @RequiredField(
    () => [UserErrorType],
    'What was accepted but looks like a mistake, such as an event type that is not in the catalogue.',
  )
  warnings!: UserErrorType[];
}
