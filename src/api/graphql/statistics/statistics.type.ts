import { ArgsType, Float, ID, Int, ObjectType } from 'type-graphql';
import { OptionalField, RequiredField } from '../common/decorators.js';
import { DateTime } from '../common/scalars.js';

@ObjectType('StatisticsInterval', { description: 'The attempts that ended in a span of time.' })
export class IntervalType {
  @RequiredField(() => DateTime, "The span's start.") startsAt!: number;
  @RequiredField(() => Float, 'Attempts that succeeded. Counts are whole numbers, but can outgrow `Int`.')
  succeeded!: number;
  @RequiredField(() => Float, 'Attempts that failed.') failedAttempts!: number;
  @RequiredField(() => Float, 'Those failed attempts that sent their delivery to the failed store.')
  failed!: number;
  @OptionalField(() => Float, 'Null without attempts.') averageDurationMs?: number | null;
  @RequiredField(() => Int, 'Of the slowest call.') maxDurationMs!: number;
}

@ObjectType({ description: 'How deliveries have gone, and what waits now.' })
export class DeliveryStatistics {
  @RequiredField(() => IntervalType, 'The whole span.') total!: IntervalType;
  @RequiredField(() => [IntervalType], 'Oldest first, empty ones included.') intervals!: IntervalType[];
}

@ArgsType()
export class DeliveryStatisticsArgs {
  @OptionalField(
    () => ID,
    "An integration's key implies it. An admin who leaves it out gets the whole gateway.",
  )
  integrationId?: string | null;
  @OptionalField(() => ID, 'Of this subscription alone.') webhookSubscriptionId?: string | null;
  @OptionalField(
    () => DateTime,
    'Rounded down to a whole interval. Default: a day before `until`. Seven days are kept.',
  )
  since?: number | null;
  @OptionalField(() => DateTime, 'Default: now.') until?: number | null;
  @OptionalField(() => Int, 'Whole minutes. At most 500 intervals.', 3600) intervalSeconds?: number | null;
}
