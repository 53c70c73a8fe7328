import { ID, InputType, ObjectType } from 'type-graphql';
import type { Stage } from '../../../model/access.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { connectionOf } from '../common/page.type.js';
import { Payload } from '../common/payload.type.js';
import { DateTime } from '../common/scalars.js';
import { StageEnum } from '../tenant/tenant.type.js';

@ObjectType('Grant', { description: 'What an integration may see of one tenant.' })
export class GrantType {
  @RequiredField(() => String, "The tenant's code.") tenant!: string;
  @RequiredField(() => [String], 'Patterns of event types.') eventTypes!: string[];
  @RequiredField(() => [String], 'Patterns of entity types.') entityTypes!: string[];
  @OptionalField(() => DateTime, 'From then on, no events flow and nothing can be read.') expiresAt?:
    number | null;
}

@InputType({
  description:
    'Patterns are exact names, `prefix.*` or `*`. An event needs its type granted and, if it has an entity, that type too.',
})
export class GrantInput {
  @RequiredField(() => String, "The code of a tenant at the integration's stage.") tenant!: string;
  @RequiredField(() => [String], 'Patterns of event types.') eventTypes!: string[];
  @RequiredField(() => [String], 'Patterns of entity types.') entityTypes!: string[];
  @OptionalField(() => DateTime, 'Default: never.') expiresAt?: number | null;
}

@ObjectType({ description: 'The answer to a change of a grant.' })
export class GrantPayload extends Payload {
  @OptionalField(() => GrantType, 'The grant that was set or revoked.') grant?: GrantType | null;
}

@ObjectType('Integration', {
  description: 'A receiving system at one stage. It can be granted only tenants of that stage.',
})
export class IntegrationType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => String, 'For people.') name!: string;
  @RequiredField(() => StageEnum, 'Fixed at creation.') stage!: Stage;
  @OptionalField(() => ID, 'The same system at the stage before.') promotedFromId?: string | null;
  @RequiredField(() => DateTime, 'When it was created.') createdAt!: number;
  @OptionalField(() => DateTime, 'Set once it is revoked.') revokedAt?: number | null;
}

export const IntegrationConnection = connectionOf('Integration', IntegrationType);

@InputType({ description: 'A new integration.' })
export class IntegrationCreateInput {
  @RequiredField(() => String, 'For people.') name!: string;
  @OptionalField(() => StageEnum, 'Cannot be changed later.', 'PRODUCTION') stage?: Stage | null;
  @RequiredField(() => [GrantInput], 'At most one for each tenant.') grants!: GrantInput[];
}

@InputType({ description: 'A field left out stays as it is.' })
export class IntegrationUpdateInput {
  @OptionalField(() => String, 'For people.') name?: string | null;
}

@ObjectType({ description: 'The answer to a change of an integration.' })
export class IntegrationPayload extends Payload {
  @OptionalField(() => IntegrationType, 'As it is now.') integration?: IntegrationType | null;
}

@ObjectType({ description: 'A new integration, with its first key.' })
export class IntegrationCreatePayload extends Payload {
  @OptionalField(() => IntegrationType, 'The new integration.') integration?: IntegrationType | null;
  @OptionalField(() => String, 'Shown once.') apiKey?: string | null;
}
