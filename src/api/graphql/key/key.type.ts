import { ArgsType, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { ApiKeyKind } from '../../../model/access.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { PageArgs, connectionOf } from '../common/page.type.js';
import { Payload } from '../common/payload.type.js';
import { DateTime } from '../common/scalars.js';

export const ApiKeyKindEnum = enumOf<ApiKeyKind>('ApiKeyKind', 'What a key may do.', {
  ADMIN: 'Everything.',
  PUBLISHER: 'Publish events and import entities.',
  INTEGRATION: "Manage one integration's subscriptions and deliveries, and read what it is granted.",
});

@ObjectType('ApiKey', { description: 'A key, without its text: only a hash is stored.' })
export class ApiKeyType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => ApiKeyKindEnum, 'What it may do.') kind!: ApiKeyKind;
  @OptionalField(() => String, 'For people.') name?: string | null;
  @RequiredField(() => String, "The key's last four characters.") hint!: string;
  @OptionalField(() => ID, 'For an INTEGRATION key.') integrationId?: string | null;
  @OptionalField(() => [String], 'For a PUBLISHER key; null for all.') tenants?: string[] | null;
  @RequiredField(() => DateTime, 'When it was created.') createdAt!: number;
  @OptionalField(() => DateTime, 'Set once it is revoked.') revokedAt?: number | null;
}

export const ApiKeyConnection = connectionOf('ApiKey', ApiKeyType);

@ArgsType()
export class ApiKeysArgs extends PageArgs {
  @OptionalField(() => ApiKeyKindEnum, 'Only keys of this kind.') kind?: ApiKeyKind | null;
  @OptionalField(() => ID, "Only this integration's keys.") integrationId?: string | null;
}

@InputType({ description: 'A new key.' })
export class ApiKeyCreateInput {
  @RequiredField(() => ApiKeyKindEnum, 'What it may do.') kind!: ApiKeyKind;
  @OptionalField(() => String, 'For people.') name?: string | null;
  @OptionalField(() => ID, 'Required for an INTEGRATION key.') integrationId?: string | null;
  @OptionalField(() => [String], 'Limits a PUBLISHER key to these tenants.') tenants?: string[] | null;
}

@InputType({ description: 'A field left out stays as it is; null resets it.' })
export class ApiKeyUpdateInput {
  @OptionalField(() => String, 'For people.') name?: string | null;
  @OptionalField(() => [String], 'Limits a PUBLISHER key to these tenants.') tenants?: string[] | null;
}

@ObjectType({ description: 'The answer to a change of a key.' })
export class ApiKeyPayload extends Payload {
  @OptionalField(() => ApiKeyType, 'As it is now.') key?: ApiKeyType | null;
  @OptionalField(() => String, "The key's text. Shown once, on creation.") apiKey?: string | null;
}

@ObjectType('ClientCertificate', {
  description: 'A certificate that identifies an integration in place of its key.',
})
export class ClientCertificateType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => String, 'SHA-256, in lower-case hex.') fingerprint!: string;
  @RequiredField(() => String, 'As the certificate states it.') subject!: string;
  @RequiredField(() => DateTime, 'The end of its validity.') expiresAt!: number;
  @OptionalField(() => DateTime, 'Set once it is revoked.') revokedAt?: number | null;
}

@ObjectType({ description: 'The answer to a change of a client certificate.' })
export class ClientCertificatePayload extends Payload {
  @OptionalField(() => ClientCertificateType, 'As it is now.')
  clientCertificate?: ClientCertificateType | null;
}

@InputType({ description: 'A link that opens the console as one integration.' })
export class PortalLinkCreateInput {
  @OptionalField(() => ID, "An integration's key implies it; an admin names it.") integrationId?:
    string | null;
  @OptionalField(() => Boolean, 'Refuses every mutation.', false) readOnly?: boolean | null;
  @OptionalField(() => Int, 'At most a day.', 3600) expiresInSeconds?: number | null;
}

@ObjectType({ description: 'A new portal link.' })
export class PortalLinkPayload extends Payload {
  @OptionalField(() => String, 'Opens the console, signed in.') url?: string | null;
  @OptionalField(() => String, 'The JWT in the link, which also works as a bearer key.') token?:
    string | null;
  @OptionalField(() => DateTime, 'When it stops working.') expiresAt?: number | null;
}
