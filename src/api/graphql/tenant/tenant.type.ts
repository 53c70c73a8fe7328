import { InputType, ObjectType } from 'type-graphql';
import type { Stage } from '../../../model/access.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { connectionOf } from '../common/page.type.js';
import { Payload } from '../common/payload.type.js';
import { DateTime } from '../common/scalars.js';

export const StageEnum = enumOf<Stage>('Stage', 'Nothing crosses from one stage to another.', {
  DEVELOPMENT: 'The first stage.',
  STAGING: 'The second stage.',
  PRODUCTION: 'The last stage.',
});

@ObjectType('Tenant', { description: 'One customer environment: where events happen.' })
export class TenantType {
  @RequiredField(() => String, 'Its name in events and grants. Case matters.') code!: string;
  @OptionalField(() => String, 'For people.') name?: string | null;
  @RequiredField(() => StageEnum, 'Fixed at creation.') stage!: Stage;
  @RequiredField(() => DateTime, 'When it was created.') createdAt!: number;
  @OptionalField(() => DateTime, 'Set while it is revoked, and takes no events.') revokedAt?: number | null;
}

export const TenantConnection = connectionOf('Tenant', TenantType);

@InputType({ description: 'A new tenant.' })
export class TenantCreateInput {
  @RequiredField(() => String, 'Up to 128 characters, without spaces or `*`.') code!: string;
  @OptionalField(() => String, 'For people.') name?: string | null;
  @OptionalField(() => StageEnum, 'Cannot be changed later.', 'PRODUCTION') stage?: Stage | null;
}

@InputType({ description: 'A field left out stays as it is; null resets it.' })
export class TenantUpdateInput {
  @OptionalField(() => String, 'For people.') name?: string | null;
}

@ObjectType({ description: 'The answer to a change of a tenant.' })
export class TenantPayload extends Payload {
  @OptionalField(() => TenantType, 'As it is now.') tenant?: TenantType | null;
}
