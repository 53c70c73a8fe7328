import { ArgsType, ID, InputType, Int, ObjectType } from 'type-graphql';
import type { DeliveryStatus } from '../../../model/delivery.js';
import type { HttpMethod } from '../../../model/subscription.js';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { enumOf } from '../common/enums.js';
import { PageArgs, connectionOf } from '../common/page.type.js';
import { DateTime } from '../common/scalars.js';
import { HttpMethodEnum } from '../subscription/subscription.type.js';

export const DeliveryStatusEnum = enumOf<DeliveryStatus>('DeliveryStatus', 'Where a delivery stands.', {
  PENDING: 'Waiting for its first attempt since it was published or redelivered.',
  RETRYING: 'On the ladder.',
  SUCCEEDED: 'The receiver took it.',
  FAILED: 'In the failed store. Failing again after a redelivery starts its retention anew.',
  DISCARDED: 'Left the failed store undelivered, by age or overflow.',
  CANCELLED:
    'No longer wanted: its subscription was deleted, its grant revoked, or a later notification stands for it.',
});

@ObjectType({ description: 'A header of a call.' })
export class RequestHeader {
  @RequiredField(() => String, 'Its name.') name!: string;
  @RequiredField(() => String, 'Masked where it is secret.') value!: string;
}

@ObjectType({ description: 'A call, with its secrets masked.' })
export class DeliveryRequest {
  @RequiredField(() => HttpMethodEnum, 'Its method.') method!: HttpMethod;
  @RequiredField(() => String, 'With the query masked.') url!: string;
  @RequiredField(() => [RequestHeader], 'Without the framing headers.') headers!: RequestHeader[];
  @RequiredField(() => String, 'The envelope.') body!: string;
}

@ObjectType('Delivery', { description: 'One event on its way to one subscription.' })
export class DeliveryType {
  @RequiredField(() => ID, 'Its id.') id!: string;
  @RequiredField(() => String, 'Of its event.') tenant!: string;
  @RequiredField(() => String, 'Of its event.') eventType!: string;
  @RequiredField(() => Int, 'Across redeliveries.') attemptCount!: number;
}

export const DeliveryConnection = connectionOf('Delivery', DeliveryType);

@InputType({ description: 'Every part that is set must hold.' })
export class DeliveryFilter {
  @OptionalField(() => ID, "An integration's key implies it.") integrationId?: string | null;
  @OptionalField(() => ID, 'Of this subscription.') webhookSubscriptionId?: string | null;
  @OptionalField(() => ID, 'Of this event.') eventId?: string | null;
  @OptionalField(() => String, 'Of events in this tenant.') tenant?: string | null;
  @OptionalField(() => String, 'Of events of exactly this type.') eventType?: string | null;
  @OptionalField(() => [DeliveryStatusEnum], 'In any of these.') status?: DeliveryStatus[] | null;
  @OptionalField(() => DateTime, 'Published at or after this time.') since?: number | null;
  @OptionalField(() => DateTime, 'Published before this time.') until?: number | null;
}

@ArgsType()
export class DeliveriesArgs extends PageArgs {
  @OptionalField(() => DeliveryFilter, 'Default: all that the key may see.') filter?: DeliveryFilter | null;
}
