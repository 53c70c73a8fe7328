import { ID, InputType, Int, ObjectType } from 'type-graphql';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { Payload } from '../common/payload.type.js';
import { DateTime, Json } from '../common/scalars.js';

@ObjectType('Entity', { description: 'The latest state of a record, or its tombstone.' })
export class EntityType {
  @RequiredField(() => String, "The tenant's code.") tenant!: string;
  @RequiredField(() => String, "The entity's type.") type!: string;
  @RequiredField(() => ID, "The producer's id for it.") id!: string;
  @RequiredField(() => String, 'Decimal digits; grows with every change.') version!: string;
  @RequiredField(() => Boolean, 'True for a tombstone.') deleted!: boolean;
  @RequiredField(() => DateTime, 'When the gateway stored this state.') updatedAt!: number;
}

@ObjectType({ description: 'A step of a resync.' })
export class ResyncPage {
  @RequiredField(() => [EntityType], 'In the order of their versions.') entities!: EntityType[];
  @RequiredField(() => String, 'Always set: keep it for the next call.') cursor!: string;
  @RequiredField(() => Boolean, 'False when the receiver has caught up.') hasMore!: boolean;
}

@InputType({ description: "An entity's present state. At most 1 MiB." })
export class EntityImportInput {
  @RequiredField(() => String, "The tenant's code.") tenant!: string;
  @RequiredField(() => String, 'Such as `invoice`.') type!: string;
  @RequiredField(() => ID, 'Up to 255 characters. Case matters.') id!: string;
  @OptionalField(() => Json, 'Numbers are never rounded.') data?: unknown;
  @OptionalField(() => String, 'Instead of `data`: JSON text, stored byte for byte.') dataJson?:
    string | null;
  @OptionalField(() => String, "The producer's own version, in decimal digits.") sourceVersion?:
    string | null;
}

@ObjectType({ description: 'The answer to `entitiesImport`.' })
export class EntitiesImportPayload extends Payload {
  @RequiredField(() => Int, 'How many were stored.') importedCount!: number;
  @RequiredField(() => Int, 'How many were left as the gateway had them.') skippedCount!: number;
}
