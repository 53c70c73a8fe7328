import { ArgsType, Field, Float, ID, InputType, Int } from 'type-graphql';
import type { HttpMethod, PayloadMode, ProfileName, SignatureScheme } from '../../../model/subscription.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { PageArgs } from '../common/page.type.js';
import { Json } from '../common/scalars.js';
import {
  HttpMethodEnum,
  PayloadModeEnum,
  ProfileNameEnum,
  SignatureSchemeEnum,
} from './subscription.type.js';

@InputType({ description: 'A header that is sent with every call. Its value is stored encrypted.' })
export class HeaderInput {
  @RequiredField(() => String, 'It cannot be one of the signature or framing headers.') name!: string;
  @RequiredField(() => String, 'Sent unchanged.') value!: string;
}

@InputType({ description: 'Signs each call with OAuth 1.0 (RFC 5849).' })
export class OAuth1Input {
  @RequiredField(() => String, "The client's identifier.") consumerKey!: string;
  @RequiredField(() => String, "The client's secret.") consumerSecret!: string;
  @OptionalField(() => String, "The token's identifier.") accessToken?: string | null;
  @OptionalField(() => String, "The token's secret.") tokenSecret?: string | null;
  @OptionalField(() => String, 'HMAC-SHA256 or HMAC-SHA1.', 'HMAC-SHA256') signatureMethod?: string | null;
  @OptionalField(() => String, 'Sent in the header, unsigned.') realm?: string | null;
}

@InputType({ description: 'Fetches a bearer token for the calls.' })
export class OAuth2Input {
  @RequiredField(() => String, 'Passes the same destination guard as `url`.') tokenUrl!: string;
  @RequiredField(
    () => Json,
    'An object that is posted form-encoded, such as `{grant_type, client_id, client_secret}`.',
  )
  parameters!: unknown;
}

@InputType({ description: 'Mutual TLS and a private CA, all in PEM.' })
export class TlsInput {
  @OptionalField(() => String, 'Shown to the receiver.') clientCertificate?: string | null;
  @OptionalField(() => String, "The certificate's private key, without a passphrase.") clientKey?:
    string | null;
  @OptionalField(() => String, 'Trusted in place of the public CAs.') caCertificate?: string | null;
}

@InputType({
  description:
    "A test of one value in an event's data. Every part that is set must hold. A missing value counts as null.",
})
export class DataConditionInput {
  @RequiredField(() => String, 'Keys joined by dots, such as `customer.country`.') path!: string;
  @Field(() => [Json], { nullable: 'itemsAndList', description: 'Strings, numbers, booleans or null.' })
  oneOf?: unknown[] | null;
  @Field(() => [Json], { nullable: 'itemsAndList', description: 'Strings, numbers, booleans or null.' })
  noneOf?: unknown[] | null;
  @OptionalField(() => Float, 'The value must be a number above this.') greaterThan?: number | null;
  @OptionalField(() => Float, 'The value must be a number below this.') lessThan?: number | null;
}

@InputType({
  description:
    'Narrows a subscription. A deletion always passes, and so does an event that lacks what a part looks at.',
})
export class EventFilterInput {
  @OptionalField(() => [DataConditionInput], 'All must hold.') data?: DataConditionInput[] | null;
  @OptionalField(
    () => [String],
    "Paths, of which one must be in the event's `previousAttributes`. A creation passes.",
  )
  changedAttributes?: string[] | null;
}

@InputType()
export class SubscriptionOptionsInput {
  @OptionalField(() => String, 'For people.') name?: string | null;
  @OptionalField(() => String, 'For people.') description?: string | null;
  @OptionalField(() => [String], 'Default: every granted tenant.') tenants?: string[] | null;
  @OptionalField(() => PayloadModeEnum, "Default: the profile's.") payloadMode?: PayloadMode | null;
  @OptionalField(() => [HeaderInput], 'At most 10. Replaces the whole list.') headers?: HeaderInput[] | null;
  @OptionalField(() => OAuth1Input, 'Authenticates with OAuth 1.0.') oauth1?: OAuth1Input | null;
  @OptionalField(() => OAuth2Input, 'Authenticates with OAuth 2.0.') oauth2?: OAuth2Input | null;
  @OptionalField(() => TlsInput, 'A client certificate, a private CA, or both.') tls?: TlsInput | null;
  @OptionalField(() => [Int], 'The wait before each retry; `[]` for none.') retryDelaysSeconds?:
    number[] | null;
  @OptionalField(() => Int, 'For a whole call, from 1 to 60.') timeoutSeconds?: number | null;
  @OptionalField(() => String, 'The version in links to entities, where the profile sends links.')
  apiVersion?: string | null;
  @OptionalField(() => Boolean, 'Makes a new URL answer a `webhook-challenge` before it is saved.')
  challenge?: boolean | null;
  @OptionalField(() => Int, 'Calls in flight over all workers, from 1 to 1000.') maxConcurrency?:
    number | null;
  @OptionalField(() => Int, 'Calls a second over all workers, evenly spaced.') rateLimitPerSecond?:
    number | null;
  @OptionalField(
    () => Boolean,
    'Spares a dead receiver with single probes, and brings its deliveries forward when one succeeds.',
  )
  circuitBreaker?: boolean | null;
  @OptionalField(() => Boolean, "Sends each entity's deliveries one at a time, in order.") ordered?:
    boolean | null;
  @OptionalField(
    () => Int,
    'For thin payloads: updates to one entity within this time become one notification.',
  )
  coalesceSeconds?: number | null;
  @OptionalField(
    () => Boolean,
    "Skips events whose `actor.integrationId` is this subscription's integration.",
  )
  skipOwnChanges?: boolean | null;
  @OptionalField(() => EventFilterInput, 'Narrows its events by their content.')
  filter?: EventFilterInput | null;
}

@InputType({ description: 'What is left out comes from the profile.' })
export class WebhookSubscriptionCreateInput extends SubscriptionOptionsInput {
  @OptionalField(() => ID, "An integration's key implies it; an admin names it.") integrationId?:
    string | null;
  @RequiredField(() => String, 'HTTPS, and a public address unless the operator allows it.') url!: string;
  @RequiredField(() => [String], 'Exact names, `prefix.*` or `*`.') eventTypes!: string[];
  @OptionalField(() => ProfileNameEnum, 'Cannot be changed later.', 'STANDARD') profile?: ProfileName | null;
  @OptionalField(() => HttpMethodEnum, 'Of its calls.', 'POST') method?: HttpMethod | null;
  @OptionalField(
    () => String,
    'Any profile that has a secret takes an existing one, so that receivers keep theirs.',
  )
  secret?: string | null;
  @OptionalField(() => SignatureSchemeEnum, 'For STANDARD. Cannot be changed later.')
  signatureScheme?: SignatureScheme | null;
  @OptionalField(
    () => Boolean,
    'A failed test call is reported and does not stop the subscription from being created.',
    true,
  )
  sendTest?: boolean | null;
}

@InputType({ description: 'A field left out stays as it is; null resets it.' })
export class WebhookSubscriptionUpdateInput extends SubscriptionOptionsInput {
  @OptionalField(() => String, 'Deliveries that are waiting go to the new URL too.') url?: string | null;
  @OptionalField(() => [String], 'Exact names, `prefix.*` or `*`.') eventTypes?: string[] | null;
  @OptionalField(() => HttpMethodEnum, 'Of its calls.') method?: HttpMethod | null;
}

@ArgsType()
export class WebhookSubscriptionsArgs extends PageArgs {
  @OptionalField(() => ID, "An integration's key implies it. An admin who leaves it out gets all.")
  integrationId?: string | null;
  @OptionalField(() => Boolean, 'Also lists deleted subscriptions.', false) includeDeleted?: boolean | null;
}
