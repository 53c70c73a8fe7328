import { Args, Ctx, Int, Resolver, Root } from 'type-graphql';
import {
  type Interval,
  type Statistics,
  countWaiting,
  deliveryStatistics,
} from '../../../delivery/read-statistics.js';
import { INTEGRATIONS, QueryFor, ResolvedField } from '../common/decorators.js';
import type { Context } from '../context.js';
import { DeliveryStatistics, DeliveryStatisticsArgs, IntervalType } from './statistics.type.js';

type StatisticsNode = DeliveryStatistics & Pick<Statistics, 'scope'>;

function withAverage(interval: Interval): IntervalType {
  const attempts = interval.succeeded + interval.failedAttempts;
  return { ...interval, averageDurationMs: attempts === 0 ? null : interval.totalDurationMs / attempts };
}

@Resolver(() => DeliveryStatistics)
export class StatisticsResolver {
  @QueryFor(
    INTEGRATIONS,
    () => DeliveryStatistics,
    'Attempts over time, from per-minute sums that are about a second behind.',
  )
  async deliveryStatistics(
    @Ctx() { services, caller }: Context,
    @Args(() => DeliveryStatisticsArgs) request: DeliveryStatisticsArgs,
  ): Promise<StatisticsNode> {
    const { scope, total, intervals } = await deliveryStatistics(services, caller, request);
    return { scope, total: withAverage(total), intervals: intervals.map(withAverage) };
  }

  @ResolvedField(() => Int, 'Deliveries that are PENDING now. Counting stops at 100,000.')
  pendingCount(@Root() { scope }: StatisticsNode, @Ctx() { services }: Context): Promise<number> {
    return countWaiting(services, scope, 'PENDING');
  }

  @ResolvedField(() => Int, 'Deliveries that are on the ladder now. Counting stops at 100,000.')
  retryingCount(@Root() { scope }: StatisticsNode, @Ctx() { services }: Context): Promise<number> {
    return countWaiting(services, scope, 'RETRYING');
  }
}
