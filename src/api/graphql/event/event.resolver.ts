import { Ctx, ID, Resolver, Root } from 'type-graphql';
import { eventById } from '../../../delivery/read-deliveries.js';
import type { StoredEvent } from '../../../model/event.js';
import {
  INTEGRATIONS,
  MutationFor,
  PUBLISHERS,
  QueryFor,
  RequiredArg,
  ResolvedField,
} from '../common/decorators.js';
import { Json } from '../common/scalars.js';
import type { Context } from '../context.js';
import { EventInput, EventType, PublishPayload } from './event.type.js';

@Resolver(() => EventType)
export class EventResolver {
  @QueryFor(INTEGRATIONS, () => EventType, "One event, if it is still kept and the key's grants cover it.", {
    nullable: true,
  })
  event(
    @Ctx() { services, caller }: Context,
    @RequiredArg('id', () => ID, "The event's id.") id: string,
  ): Promise<StoredEvent | null> {
    return eventById(services, caller, id);
  }

  @ResolvedField(() => Json, 'As published.', { nullable: true })
  data(@Root() event: StoredEvent, @Ctx() context: Context): unknown {
    return context.json(event.dataJson);
  }

  @ResolvedField(() => String, 'The data as JSON text, byte for byte.', { nullable: true })
  dataJson(@Root() event: StoredEvent, @Ctx() context: Context): string | null {
    return context.text(event.dataJson);
  }

  @MutationFor(
    PUBLISHERS,
    () => PublishPayload,
    'Stores 1 to 1000 events, all or none. When it answers, they are on disk.',
  )
  async publish(
    @Ctx() { services, caller }: Context,
    @RequiredArg('events', () => [EventInput], 'In the order in which they happened.') events: EventInput[],
  ): Promise<PublishPayload> {
    return { events: [], ...(await services.publisher.publish(caller, events)) };
  }
}
