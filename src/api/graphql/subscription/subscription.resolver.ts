import { Args, Ctx, ID, Int, Resolver } from 'type-graphql';
import type { Page } from '../../../model/page.js';
import { createSubscription } from '../../../subscriptions/create-subscription.js';
import { listSubscriptions } from '../../../subscriptions/list-subscriptions.js';
import { type SubscriptionOutcome, findSubscription } from '../../../subscriptions/subscription-outcome.js';
import { setSubscriptionStatus } from '../../../subscriptions/subscription-status.js';
import { testSubscription } from '../../../subscriptions/test-subscription.js';
import {
  revealSubscriptionSecret,
  rotateSubscriptionSecret,
  updateSubscription,
} from '../../../subscriptions/update-subscription.js';
import { INTEGRATIONS, MutationFor, OptionalArg, QueryFor, RequiredArg } from '../common/decorators.js';
import type { Context } from '../context.js';
import { subscriptionNode } from './subscription-node.js';
import {
  WebhookSubscriptionCreateInput,
  WebhookSubscriptionUpdateInput,
  WebhookSubscriptionsArgs,
} from './subscription.input.js';
import {
  WebhookSubscriptionConnection,
  WebhookSubscriptionPayload,
  WebhookSubscriptionType,
} from './subscription.type.js';

const SUBSCRIPTION_ID = RequiredArg('id', () => ID, "The subscription's id.");
const DEFAULT_GRACE_SECONDS = 86_400;

type Answer = Promise<WebhookSubscriptionPayload>;

async function payloadOf(work: Promise<SubscriptionOutcome>): Answer {
  const { webhookSubscription, warnings = [], ...rest } = await work;
  return {
    ...rest,
    warnings,
    webhookSubscription: webhookSubscription && subscriptionNode(webhookSubscription),
  };
}

@Resolver()
export class SubscriptionResolver {
  @QueryFor(INTEGRATIONS, () => WebhookSubscriptionType, 'One subscription, also a deleted one.', {
    nullable: true,
  })
  webhookSubscription(
    @Ctx() { services, caller }: Context,
    @SUBSCRIPTION_ID id: string,
  ): WebhookSubscriptionType | null {
    const subscription = findSubscription(services.directory.view, caller, id);
    return subscription && subscriptionNode(subscription);
  }

  @QueryFor(INTEGRATIONS, () => WebhookSubscriptionConnection, 'Oldest first.')
  webhookSubscriptions(
    @Ctx() { services, caller }: Context,
    @Args(() => WebhookSubscriptionsArgs) request: WebhookSubscriptionsArgs,
  ): Page<WebhookSubscriptionType> {
    const { nodes, pageInfo } = listSubscriptions(services, caller, request);
    return { nodes: nodes.map(subscriptionNode), pageInfo };
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'Creates a subscription. It applies to the very next publish.',
  )
  webhookSubscriptionCreate(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => WebhookSubscriptionCreateInput, 'The subscription.')
    input: WebhookSubscriptionCreateInput,
  ): Answer {
    return payloadOf(createSubscription(services, services.rules, caller, input));
  }

  @MutationFor(INTEGRATIONS, () => WebhookSubscriptionPayload, 'Changes a subscription.')
  webhookSubscriptionUpdate(
    @Ctx() { services, caller }: Context,
    @SUBSCRIPTION_ID id: string,
    @RequiredArg('input', () => WebhookSubscriptionUpdateInput, 'What to change.')
    input: WebhookSubscriptionUpdateInput,
  ): Answer {
    return payloadOf(updateSubscription(services, services.rules, caller, id, input));
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'Resumes delivery. What is in the failed store stays there until `redeliver`.',
  )
  webhookSubscriptionEnable(@Ctx() { services, caller }: Context, @SUBSCRIPTION_ID id: string): Answer {
    return payloadOf(setSubscriptionStatus(services, caller, id, 'ACTIVE'));
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'Stops delivery. Waiting deliveries move to the failed store.',
  )
  webhookSubscriptionDisable(@Ctx() { services, caller }: Context, @SUBSCRIPTION_ID id: string): Answer {
    return payloadOf(setSubscriptionStatus(services, caller, id, 'DISABLED'));
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'Stops delivery for good; the history stays readable.',
  )
  webhookSubscriptionDelete(@Ctx() { services, caller }: Context, @SUBSCRIPTION_ID id: string): Answer {
    return payloadOf(setSubscriptionStatus(services, caller, id, 'DELETED'));
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'Sends one test call now and returns its outcome in `testAttempt`.',
  )
  webhookSubscriptionTest(@Ctx() { services, caller }: Context, @SUBSCRIPTION_ID id: string): Answer {
    return payloadOf(testSubscription(services, caller, id));
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'The previous secret signs beside the new one for `graceSeconds`, where the profile can carry two signatures.',
  )
  webhookSubscriptionRotateSecret(
    @Ctx() { services, caller }: Context,
    @SUBSCRIPTION_ID id: string,
    @OptionalArg('secret', () => String, 'Default: a generated one.') secret: string | null,
    @OptionalArg('graceSeconds', () => Int, 'At most 30 days.', DEFAULT_GRACE_SECONDS)
    graceSeconds: number | null,
  ): Answer {
    return payloadOf(
      rotateSubscriptionSecret(services, caller, id, {
        secret,
        graceSeconds: graceSeconds ?? DEFAULT_GRACE_SECONDS,
      }),
    );
  }

  @MutationFor(
    INTEGRATIONS,
    () => WebhookSubscriptionPayload,
    'Shows the secret again, where the profile allows it. The audit log records it.',
  )
  webhookSubscriptionRevealSecret(@Ctx() { services, caller }: Context, @SUBSCRIPTION_ID id: string): Answer {
    return payloadOf(revealSubscriptionSecret(services, caller, id));
  }
}
