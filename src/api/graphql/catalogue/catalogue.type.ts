import { InputType, ObjectType } from 'type-graphql';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { connectionOf } from '../common/page.type.js';
import { Payload } from '../common/payload.type.js';
import { Json } from '../common/scalars.js';

@ObjectType({ description: 'An event type in the catalogue.' })
export class CatalogueEventType {
  @RequiredField(() => String, 'As in events.') name!: string;
  @OptionalField(() => String, 'For people.') description?: string | null;
  @OptionalField(() => String, 'For sorting types into sections.') group?: string | null;
}

export const CatalogueEventTypeConnection = connectionOf('CatalogueEventType', CatalogueEventType);

@InputType({ description: 'An event type, whole.' })
export class EventTypeInput {
  @RequiredField(() => String, 'As in events.') name!: string;
  @OptionalField(() => String, 'For people.') description?: string | null;
  @OptionalField(() => String, 'For sorting types into sections.') group?: string | null;
  @OptionalField(() => Json, 'Example data. It must pass the schema.') example?: unknown;
  @OptionalField(
    () => Json,
    'A JSON Schema (2020-12, or draft-07 by `$schema`) that `publish` enforces on the data.',
  )
  schema?: unknown;
}

@ObjectType({ description: 'The answer to a change of an event type.' })
export class EventTypePayload extends Payload {
  @OptionalField(() => CatalogueEventType, 'The type that was set or deleted.')
  eventType?: CatalogueEventType | null;
}

@ObjectType('LinkTemplate', { description: 'Where thin links point for one API version.' })
export class LinkTemplateType {
  @RequiredField(() => String, "A subscription's `apiVersion`.") apiVersion!: string;
  @RequiredField(() => String, 'A URL with `{id}`.') template!: string;
}

@InputType({ description: "Points thin links at the producer's own API." })
export class LinkTemplateInput {
  @RequiredField(() => String, "A subscription's `apiVersion`.") apiVersion!: string;
  @RequiredField(() => String, 'A URL with `{id}`, and optionally `{tenant}` and `{type}`.')
  template!: string;
}

@ObjectType({ description: 'An entity type in the catalogue.' })
export class CatalogueEntityType {
  @RequiredField(() => String, 'As in events.') name!: string;
  @OptionalField(() => String, 'For people.') description?: string | null;
  @RequiredField(() => [LinkTemplateType], 'For a version without one, links point at the gateway.')
  linkTemplates!: LinkTemplateType[];
}

export const CatalogueEntityTypeConnection = connectionOf('CatalogueEntityType', CatalogueEntityType);

@InputType({ description: 'An entity type, whole.' })
export class EntityTypeInput {
  @RequiredField(() => String, 'As in events.') name!: string;
  @OptionalField(() => String, 'For people.') description?: string | null;
  @OptionalField(() => [LinkTemplateInput], 'At most one for each API version.') linkTemplates?:
    LinkTemplateInput[] | null;
}

@ObjectType({ description: 'The answer to a change of an entity type.' })
export class EntityTypePayload extends Payload {
  @OptionalField(() => CatalogueEntityType, 'The type that was set or deleted.')
  entityType?: CatalogueEntityType | null;
}
