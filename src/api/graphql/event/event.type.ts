import { ID, InputType, ObjectType } from 'type-graphql';
import type { Change } from '../../../model/event.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { Payload } from '../common/payload.type.js';
import { DateTime, Json } from '../common/scalars.js';

export const ChangeEnum = enumOf<Change>('Change', 'What an event does to its entity.', {
  CREATE: "Replaces the entity's whole state with the event's data; without data the state is null.",
  UPDATE: 'As CREATE.',
  DELETE: 'Leaves a tombstone.',
  CUSTOM: 'Only points at the entity.',
});

@InputType({ description: 'The record that an event concerns.' })
export class EntityChangeInput {
  @RequiredField(() => String, 'Such as `invoice`.') type!: string;
  @RequiredField(() => ID, 'Up to 255 characters. Case matters.') id!: string;
  @RequiredField(() => ChangeEnum, 'What happened to it.') change!: Change;
  @OptionalField(
    () => String,
    "The producer's own version, in decimal digits. With it, a late event is delivered, with no `version` of its own, and does not overwrite newer state.",
  )
  sourceVersion?: string | null;
}

@InputType({ description: 'Who or what caused an event.' })
export class ActorInput {
  @OptionalField(() => String, "In the producer's terms.") id?: string | null;
  @OptionalField(() => String, 'Such as `user`.') type?: string | null;
  @OptionalField(() => String, 'Such as `api`.') source?: string | null;
  @OptionalField(() => ID, 'Set when an integration caused the change. The loop guard goes by it.')
  integrationId?: string | null;
}

@InputType({ description: 'Something that happened. At most 1 MiB.' })
export class EventInput {
  @RequiredField(() => String, "The tenant's code.") tenant!: string;
  @RequiredField(
    () => String,
    'Such as `invoice.charge.created` or `SiteCreated`. Case matters, in every name and id.',
  )
  type!: string;
  @OptionalField(() => EntityChangeInput, 'Without it, `resync` cannot make up for the event.')
  entity?: EntityChangeInput | null;
  @OptionalField(() => Json, 'Numbers are never rounded.') data?: unknown;
  @OptionalField(() => String, 'Instead of `data`: JSON text, stored and sent byte for byte.') dataJson?:
    string | null;
  @OptionalField(() => Json, 'An object of the attributes that changed, with their old values.')
  previousAttributes?: unknown;
  @OptionalField(() => Json, 'For a sub-resource: the parent\'s type and id, such as `{invoice: "42"}`.')
  parents?: unknown;
  @OptionalField(() => ActorInput, 'Who or what caused it.') actor?: ActorInput | null;
  @OptionalField(() => DateTime, 'Default: now.') occurredAt?: number | null;
  @OptionalField(
    () => String,
    'Per tenant. A repeat returns the first event; a repeat with other content is IDEMPOTENCY_CONFLICT.',
  )
  idempotencyKey?: string | null;
}

@ObjectType({ description: 'An event that is on disk.' })
export class PublishedEvent {
  @RequiredField(() => ID, 'The id that receivers see.') id!: string;
  @RequiredField(() => Boolean, 'True if the idempotency key was known, and nothing new was stored.')
  duplicate!: boolean;
}

@ObjectType({ description: 'The answer to `publish`.' })
export class PublishPayload extends Payload {
  @RequiredField(() => [PublishedEvent], 'In input order. Empty after a refusal.') events!: PublishedEvent[];
}

@ObjectType('EntityChange', { description: 'The record that an event concerns.' })
export class EntityChangeType {
  @RequiredField(() => String, "The entity's type.") type!: string;
  @RequiredField(() => ID, "The entity's id.") id!: string;
  @RequiredField(() => ChangeEnum, 'What happened to it.') change!: Change;
  @OptionalField(
    () => String,
    "The entity's version after this event. Null if the event left its state alone.",
  )
  version?: string | null;
}

@ObjectType('Event', { description: 'Something that happened in a tenant.' })
export class EventType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => String, "The tenant's code.") tenant!: string;
  @RequiredField(() => String, 'The event type.') type!: string;
  @OptionalField(() => EntityChangeType, 'The record that it concerns.') entity?: EntityChangeType | null;
  @RequiredField(() => DateTime, 'As published.') occurredAt!: number;
}
