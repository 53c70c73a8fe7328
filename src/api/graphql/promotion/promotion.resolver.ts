import { Args, Ctx, ID, Resolver, Root } from 'type-graphql';
import type { Integration } from '../../../model/access.js';
import { timeOfId } from '../../../model/ids.js';
import type { Page } from '../../../model/page.js';
import type { Promotion } from '../../../model/promotion.js';
import type { Outcome } from '../../../model/user-error.js';
import {
  type DecisionOutcome,
  approvePromotion,
  rejectPromotion,
} from '../../../promotions/decide-promotion.js';
import { type Difference, differenceOf } from '../../../promotions/difference.js';
import { readPromotions } from '../../../promotions/read-promotions.js';
import { requestPromotion } from '../../../promotions/request-promotion.js';
import {
  ADMIN,
  INTEGRATIONS,
  MutationFor,
  OptionalArg,
  QueryFor,
  RequiredArg,
  ResolvedField,
} from '../common/decorators.js';
import { DateTime } from '../common/scalars.js';
import type { Context } from '../context.js';
import { IntegrationType } from '../integration/integration.type.js';
import {
  PromotionApprovePayload,
  PromotionConnection,
  PromotionDifference,
  PromotionPayload,
  PromotionRequestInput,
  PromotionType,
  PromotionsArgs,
} from './promotion.type.js';

const PROMOTION_ID = RequiredArg('id', () => ID, "The promotion's id.");
const NOTE = OptionalArg('note', () => String, 'For the integration.');

@Resolver(() => PromotionType)
export class PromotionResolver {
  @QueryFor(INTEGRATIONS, () => PromotionConnection, 'Newest first.')
  promotions(
    @Ctx() { services, caller }: Context,
    @Args(() => PromotionsArgs) request: PromotionsArgs,
  ): Promise<Page<Promotion>> {
    return readPromotions(services, caller, request);
  }

  @ResolvedField(() => IntegrationType, 'The one that asked.')
  integration(@Root() { integrationId }: Promotion, @Ctx() { services }: Context): Integration {
    return services.directory.view.integrations.get(integrationId)!;
  }

  @ResolvedField(() => DateTime, 'When it asked.')
  requestedAt(@Root() { id }: Promotion): number {
    return timeOfId(id);
  }

  @ResolvedField(
    () => PromotionDifference,
    'While PENDING, and for admins only, because it shows the next stage.',
    { nullable: true },
  )
  difference(@Root() promotion: Promotion, @Ctx() { services, caller }: Context): Promise<Difference> | null {
    return caller.kind === 'ADMIN' && promotion.status === 'PENDING'
      ? differenceOf(services, promotion)
      : null;
  }

  @MutationFor(
    INTEGRATIONS,
    () => PromotionPayload,
    "Asks to take the grants' types and the named subscriptions to the next stage.",
  )
  promotionRequest(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => PromotionRequestInput, 'The request.') input: PromotionRequestInput,
  ): Promise<Outcome<{ promotion: Promotion }>> {
    return requestPromotion(services, caller, input);
  }

  @MutationFor(
    ADMIN,
    () => PromotionApprovePayload,
    'Creates or updates the integration at the next stage. It takes nothing away there.',
  )
  async promotionApprove(
    @Ctx() { services, caller }: Context,
    @PROMOTION_ID id: string,
    @OptionalArg(
      'tenants',
      () => [String],
      'The tenants to grant at the next stage. Default: those it already has there.',
    )
    tenants: string[] | null,
    @NOTE note: string | null,
  ): Promise<DecisionOutcome> {
    return {
      subscriptions: [],
      ...(await approvePromotion(services, services.rules, caller, { id, tenants, note })),
    };
  }

  @MutationFor(ADMIN, () => PromotionPayload, 'Turns a promotion down.')
  promotionReject(
    @Ctx() { services, caller }: Context,
    @PROMOTION_ID id: string,
    @NOTE note: string | null,
  ): Promise<DecisionOutcome> {
    return rejectPromotion(services, caller, { id, note });
  }
}
