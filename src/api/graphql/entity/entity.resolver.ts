import { Ctx, ID, Int, Resolver, Root } from 'type-graphql';
import type { Entity } from '../../../model/entity.js';
import { importEntities } from '../../../publishing/import-entities.js';
import { readEntities, resync } from '../../../recovery/resync.js';
import {
  INTEGRATIONS,
  MutationFor,
  OptionalArg,
  PUBLISHERS,
  QueryFor,
  RequiredArg,
  ResolvedField,
} from '../common/decorators.js';
import { Json } from '../common/scalars.js';
import type { Context } from '../context.js';
import { EntitiesImportPayload, EntityImportInput, EntityType, ResyncPage } from './entity.type.js';

const TENANT = RequiredArg('tenant', () => String, "The tenant's code.");

@Resolver(() => EntityType)
export class EntityResolver {
  @QueryFor(
    INTEGRATIONS,
    () => [EntityType],
    'The latest state behind thin notifications, in the order of `ids`; null for an unknown id. At most 8 MiB.',
    { nullable: 'items' },
  )
  entities(
    @Ctx() context: Context,
    @TENANT tenant: string,
    @RequiredArg('type', () => String, "The entities' type.") type: string,
    @RequiredArg('ids', () => [ID], 'At most 1000.') ids: string[],
  ): Promise<(Entity | null)[]> {
    return context.readEntities(
      () => readEntities(context.services, context.caller, { tenant, type, ids }),
      (entities) => entities,
    );
  }

  @QueryFor(
    INTEGRATIONS,
    () => ResyncPage,
    'Without `after`: every live entity the caller may read. With it: what changed since, deletions included, latest state only. ' +
      "Applying the pages in order always converges on the gateway's state. A cursor that can no longer promise that gets the error " +
      'CURSOR_EXPIRED. It restores state only: not CUSTOM events, nor events without an entity.',
  )
  resync(
    @Ctx() context: Context,
    @TENANT tenant: string,
    @OptionalArg(
      'entityTypes',
      () => [String],
      'Patterns that narrow the granted types. Keep them the same from page to page.',
    )
    entityTypes: string[] | null,
    @OptionalArg('first', () => Int, 'At most 1000. A page of large entities ends early.', 500) first: number,
    @OptionalArg('after', () => String, 'The `cursor` of the last page that was applied.')
    after: string | null,
  ): Promise<object> {
    return context.readEntities(
      () => resync(context.services, context.caller, { tenant, entityTypes, first, after }),
      (page) => page.entities,
    );
  }

  @ResolvedField(() => Json, 'Its state. Null on a tombstone.', { nullable: true })
  data(@Root() entity: Entity, @Ctx() context: Context): unknown {
    return context.json(entity.dataJson);
  }

  @ResolvedField(() => String, 'Its state as JSON text, byte for byte.', { nullable: true })
  dataJson(@Root() entity: Entity, @Ctx() context: Context): string | null {
    return context.text(entity.dataJson);
  }

  @MutationFor(
    PUBLISHERS,
    () => EntitiesImportPayload,
    'Loads existing entities for `resync`, all or none, without any event or webhook.',
  )
  async entitiesImport(
    @Ctx() { services, caller }: Context,
    @RequiredArg('entities', () => [EntityImportInput], 'From 1 to 1000.') entities: EntityImportInput[],
    @OptionalArg(
      'overwrite',
      () => Boolean,
      'Without it, a known entity is replaced only by a newer `sourceVersion`. An older one never wins.',
      false,
    )
    overwrite: boolean | null,
  ): Promise<EntitiesImportPayload> {
    const request = { entities, overwrite: overwrite ?? false, rules: services.rules };
    return { importedCount: 0, skippedCount: 0, ...(await importEntities(services, caller, request)) };
  }
}
