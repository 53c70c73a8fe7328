import { ID, InputType, Int, ObjectType } from 'type-graphql';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { Payload } from '../common/payload.type.js';
import { DateTime } from '../common/scalars.js';

@ObjectType('FailedStore', { description: "An integration's deliveries that ran out of attempts." })
export class FailedStoreType {
  @RequiredField(() => Int, 'How many it holds.') count!: number;
  @RequiredField(() => Int, 'Past this, the oldest are discarded.') capacity!: number;
  @RequiredField(() => Int, 'How long it keeps each.') retentionSeconds!: number;
  @OptionalField(() => DateTime, 'When the next one expires.') oldestRetainedUntil?: number | null;
  @RequiredField(() => Int, 'Since the last acknowledged resync.') discardedCount!: number;
  @RequiredField(
    () => Boolean,
    'Something was discarded, or skipped while a subscription was disabled, so `redeliver` alone cannot make the integration whole.',
  )
  resyncRequired!: boolean;
  @RequiredField(() => [String], 'Where that happened.') tenantsRequiringResync!: string[];
}

@InputType({ description: 'Every part that is set must hold.' })
export class RedeliverInput {
  @OptionalField(
    () => ID,
    "An integration's key implies it; an admin names it, a subscription or deliveries.",
  )
  integrationId?: string | null;
  @OptionalField(() => ID, 'Of this subscription.') webhookSubscriptionId?: string | null;
  @OptionalField(() => String, 'Of events in this tenant.') tenant?: string | null;
  @OptionalField(() => DateTime, 'Published at or after this time.') since?: number | null;
  @OptionalField(() => DateTime, 'Published before this time.') until?: number | null;
  @OptionalField(
    () => [ID],
    'At most 1000. Named deliveries are sent again even if they succeeded. An empty list selects nothing.',
  )
  deliveryIds?: string[] | null;
  @OptionalField(() => Boolean, 'Also bring forward what is still waiting on the ladder.', true)
  includeRetrying?: boolean | null;
}

@ObjectType({
  description:
    'The answer to `redeliver`. Here `userErrors` also tell what was skipped while the rest was queued.',
})
export class RedeliverPayload extends Payload {
  @RequiredField(
    () => Int,
    'How many were queued. Above 2000 it is how many matched, and they are queued in the background.',
  )
  count!: number;
  @RequiredField(() => Int, 'How many were left where they are, such as those of a disabled subscription.')
  skippedCount!: number;
}

@ObjectType({ description: 'The answer to `resyncAcknowledge`.' })
export class ResyncAcknowledgePayload extends Payload {
  @OptionalField(() => FailedStoreType, 'As it is now.') failedStore?: FailedStoreType | null;
}
