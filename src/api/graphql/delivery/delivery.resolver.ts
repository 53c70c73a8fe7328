import { Args, Authorized, Ctx, ID, Int, Resolver, Root, Subscription } from 'type-graphql';
import { deliveriesById, maySee, pageOfDeliveries } from '../../../delivery/read-deliveries.js';
import type { Attempt } from '../../../model/attempt.js';
import type { Delivery } from '../../../model/delivery.js';
import { STATUS_OF_STATE, State } from '../../../model/delivery.js';
import type { StoredEvent } from '../../../model/event.js';
import { timeOfId } from '../../../model/ids.js';
import { type Page, checkPageSize } from '../../../model/page.js';
import { describeRequest } from '../../../subscriptions/describe-request.js';
import { INTEGRATIONS, OptionalArg, QueryFor, RequiredArg, ResolvedField } from '../common/decorators.js';
import { DateTime } from '../common/scalars.js';
import type { Context } from '../context.js';
import { EventType } from '../event/event.type.js';
import { subscriptionNode } from '../subscription/subscription-node.js';
import { WebhookSubscriptionType } from '../subscription/subscription.type.js';
import { AttemptType } from './attempt.type.js';
import {
  DeliveriesArgs,
  DeliveryConnection,
  DeliveryFilter,
  DeliveryRequest,
  DeliveryStatusEnum,
  DeliveryType,
} from './delivery.type.js';

@Resolver(() => DeliveryType)
export class DeliveryResolver {
  @QueryFor(INTEGRATIONS, () => DeliveryType, 'One delivery.', { nullable: true })
  async delivery(
    @Ctx() { services, caller }: Context,
    @RequiredArg('id', () => ID, "The delivery's id.") id: string,
  ): Promise<Delivery | undefined> {
    return (await deliveriesById(services, caller, [id]))[0];
  }

  @QueryFor(INTEGRATIONS, () => DeliveryConnection, 'Newest first.')
  deliveries(
    @Ctx() { services, caller }: Context,
    @Args(() => DeliveriesArgs) { filter, ...page }: DeliveriesArgs,
  ): Promise<Page<Delivery>> {
    return pageOfDeliveries(services, caller, filter ?? {}, page);
  }

  @Authorized(INTEGRATIONS)
  @Subscription(() => DeliveryType, {
    description:
      'Deliveries as they are created and change, on every process. It is for watching: under load it skips some.',
    subscribe: ({ context, args }: { context: Context; args: { filter?: DeliveryFilter | null } }) =>
      context.services.deliveryWatch.watch(context.caller, args.filter ?? {}, context.currentCaller),
  })
  deliveryChanged(
    @Root() delivery: Delivery,
    @OptionalArg('filter', () => DeliveryFilter, 'Default: all that the key may see.') _filter: unknown,
  ): Delivery {
    return delivery;
  }

  @ResolvedField(() => DeliveryStatusEnum, 'Where it stands.')
  status(@Root() { state }: Delivery): string {
    return STATUS_OF_STATE[state];
  }

  @ResolvedField(() => String, 'Why it is FAILED, DISCARDED or CANCELLED.', { nullable: true })
  statusReason(@Root() { reason }: Delivery): string | null {
    return reason;
  }

  @ResolvedField(() => DateTime, 'When its event was published.')
  createdAt(@Root() { id }: Delivery): number {
    return timeOfId(id);
  }

  @ResolvedField(() => DateTime, 'When it last changed.')
  updatedAt(@Root() { changedAt }: Delivery): number {
    return changedAt;
  }

  @ResolvedField(() => DateTime, 'While it waits for a time.', { nullable: true })
  nextAttemptAt(@Root() { retryAt, state, changedAt }: Delivery): number | null {
    return state === State.RETRY_DUE ? changedAt : retryAt;
  }

  @ResolvedField(() => DateTime, 'While FAILED: when it will be discarded.', { nullable: true })
  retainedUntil(@Root() { failedAt }: Delivery, @Ctx() { services }: Context): number | null {
    return failedAt === null ? null : failedAt + services.rules.failedRetentionMs;
  }

  @ResolvedField(() => WebhookSubscriptionType, 'Where it goes.')
  webhookSubscription(
    @Root() { subscriptionId }: Delivery,
    @Ctx() { services }: Context,
  ): WebhookSubscriptionType {
    return subscriptionNode(services.directory.view.subscriptions.get(subscriptionId)!);
  }

  @ResolvedField(() => EventType, "Null once the caller's grant no longer covers it.", { nullable: true })
  async event(@Root() delivery: Delivery, @Ctx() context: Context): Promise<StoredEvent | null> {
    return maySee(context.services, context.caller, delivery) ? await context.eventOf(delivery) : null;
  }

  @ResolvedField(
    () => DeliveryRequest,
    "The call, rebuilt from the subscription's present settings. Null when `event` is.",
    { nullable: true },
  )
  async request(@Root() delivery: Delivery, @Ctx() context: Context): Promise<DeliveryRequest | null> {
    const event = await this.event(delivery, context);
    const request = event && (await describeRequest(context.services, delivery, event));
    return request && { ...request, body: context.text(request.body)! };
  }

  @ResolvedField(
    () => [AttemptType],
    'Across redeliveries. The `last` ones numbered below `before`, oldest first.',
  )
  attempts(
    @Root() { id, attemptCount }: Delivery,
    @Ctx() context: Context,
    @OptionalArg('last', () => Int, 'From 1 to 1000.', 100) last: number,
    @OptionalArg('before', () => Int, "An attempt's number.") before: number | null,
  ): Promise<Attempt[]> {
    checkPageSize(last, 'last');
    const to = Math.min(attemptCount, (before ?? Infinity) - 1);
    return context.attemptsOf({ deliveryId: id, from: Math.max(1, to - last + 1), to });
  }
}
