import { Int, ObjectType } from 'type-graphql';
import type { ApiKeyKind } from '../../../model/access.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { Payload } from '../common/payload.type.js';
import { DateTime } from '../common/scalars.js';
import { IntegrationType } from '../integration/integration.type.js';
import { ApiKeyKindEnum } from '../key/key.type.js';

@ObjectType({ description: "Who the request's key stands for." })
export class Viewer {
  @RequiredField(() => ApiKeyKindEnum, 'A portal link and a client certificate count as INTEGRATION.')
  kind!: ApiKeyKind;
  @OptionalField(() => IntegrationType, 'For the kind INTEGRATION.') integration?: IntegrationType | null;
  @RequiredField(() => Boolean, 'True for a read-only portal link.') readOnly!: boolean;
}

@ObjectType('Gateway', { description: 'This installation.' })
export class GatewayType {
  @RequiredField(() => String, 'The base of links.') publicUrl!: string;
  @RequiredField(() => Boolean, 'Whether it runs on SQLite.') embedded!: boolean;
  @OptionalField(() => String, "RabbitMQ's management UI, if HOOKWELL_MANAGEMENT_URL is set.")
  managementUrl?: string | null;
  @RequiredField(() => Boolean, 'Whether `publish` refuses types that are not in the catalogue.')
  strictCatalogue!: boolean;
}

@ObjectType('SigningKey', { description: 'One of the keys at `/webhook-keys`.' })
export class SigningKeyType {
  @RequiredField(() => String, 'Its id in signatures.') kid!: string;
  @RequiredField(() => DateTime, 'When it was published.') createdAt!: number;
  @RequiredField(() => DateTime, 'When it takes over.') signsFrom!: number;
  @OptionalField(() => DateTime, 'When it leaves the set.') withdrawnAt?: number | null;
}

@ObjectType({ description: 'The answer to `signingKeyRotate`.' })
export class SigningKeyPayload extends Payload {
  @OptionalField(() => SigningKeyType, 'The new key.') signingKey?: SigningKeyType | null;
}

@ObjectType({ description: 'The answer to `secretsReencrypt`.' })
export class SecretsReencryptPayload extends Payload {
  @RequiredField(() => Int, 'How many values were under another key.') count!: number;
}
