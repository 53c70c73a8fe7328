import { Args, Ctx, Resolver, Root } from 'type-graphql';
import { type EntityTypeOutcome, deleteEntityType, setEntityType } from '../../../catalogue/entity-types.js';
import { type EventTypeOutcome, deleteEventType, setEventType } from '../../../catalogue/event-types.js';
import { visibleEntityTypes, visibleEventTypes } from '../../../catalogue/read-catalogue.js';
import type { EntityType, EventType } from '../../../model/catalogue.js';
import { type Page, paginate } from '../../../model/page.js';
import { ADMIN, ANY_KEY, MutationFor, QueryFor, RequiredArg, ResolvedField } from '../common/decorators.js';
import { PageArgs } from '../common/page.type.js';
import { Json } from '../common/scalars.js';
import type { Context } from '../context.js';
import {
  CatalogueEntityTypeConnection,
  CatalogueEventType,
  CatalogueEventTypeConnection,
  EntityTypeInput,
  EntityTypePayload,
  EventTypeInput,
  EventTypePayload,
} from './catalogue.type.js';

const NAME = RequiredArg('name', () => String, "The type's name.");

@Resolver(() => CatalogueEventType)
export class CatalogueResolver {
  @QueryFor(
    ANY_KEY,
    () => CatalogueEventTypeConnection,
    "The catalogue's event types, by name. An integration sees those that it is granted.",
  )
  eventTypes(@Ctx() { services, caller }: Context, @Args(() => PageArgs) page: PageArgs): Page<EventType> {
    return paginate(visibleEventTypes(services, caller), page, ({ name }) => name);
  }

  @QueryFor(
    ANY_KEY,
    () => CatalogueEntityTypeConnection,
    "The catalogue's entity types, by name. An integration sees those that it is granted.",
  )
  entityTypes(@Ctx() { services, caller }: Context, @Args(() => PageArgs) page: PageArgs): Page<EntityType> {
    return paginate(visibleEntityTypes(services, caller), page, ({ name }) => name);
  }

  @ResolvedField(() => Json, 'Example data.', { nullable: true })
  example(@Root() { exampleJson }: EventType, @Ctx() context: Context): unknown {
    return context.json(exampleJson);
  }

  @ResolvedField(() => Json, 'The JSON Schema that `publish` enforces on the data.', { nullable: true })
  schema(@Root() { schemaJson }: EventType, @Ctx() context: Context): unknown {
    return context.json(schemaJson);
  }

  @MutationFor(ADMIN, () => EventTypePayload, 'Registers an event type, or replaces it whole.')
  eventTypeSet(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => EventTypeInput, 'The type.') input: EventTypeInput,
  ): Promise<EventTypeOutcome> {
    return setEventType(services, caller, input);
  }

  @MutationFor(
    ADMIN,
    () => EventTypePayload,
    'Takes an event type out of the catalogue. Subscriptions stay as they are.',
  )
  eventTypeDelete(@Ctx() { services, caller }: Context, @NAME name: string): Promise<EventTypeOutcome> {
    return deleteEventType(services, caller, name);
  }

  @MutationFor(ADMIN, () => EntityTypePayload, 'Registers an entity type, or replaces it whole.')
  entityTypeSet(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => EntityTypeInput, 'The type.') input: EntityTypeInput,
  ): Promise<EntityTypeOutcome> {
    return setEntityType(services, caller, input);
  }

  @MutationFor(
    ADMIN,
    () => EntityTypePayload,
    'Takes an entity type out of the catalogue. Its entities stay.',
  )
  entityTypeDelete(@Ctx() { services, caller }: Context, @NAME name: string): Promise<EntityTypeOutcome> {
    return deleteEntityType(services, caller, name);
  }
}
