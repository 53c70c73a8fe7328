import 'reflect-metadata';
import { GraphQLSchema, OperationTypeNode } from 'graphql';
import { type AuthCheckerFn, buildSchemaSync } from 'type-graphql';
import type { ApiKeyKind } from '../../model/access.js';
import { Fault } from '../../model/fault.js';
import { lazy } from '../../model/lazy.js';
import { AuditResolver } from './audit/audit.resolver.js';
import { CatalogueResolver } from './catalogue/catalogue.resolver.js';
import type { Context } from './context.js';
import { DeliveryResolver } from './delivery/delivery.resolver.js';
import { DigestResolver } from './digest/digest.resolver.js';
import { EntityResolver } from './entity/entity.resolver.js';
import { EventResolver } from './event/event.resolver.js';
import { FailedStoreResolver } from './failed-store/failed-store.resolver.js';
import { GatewayResolver } from './gateway/gateway.resolver.js';
import { IntegrationResolver } from './integration/integration.resolver.js';
import { KeyResolver } from './key/key.resolver.js';
import { PromotionResolver } from './promotion/promotion.resolver.js';
import { StatisticsResolver } from './statistics/statistics.resolver.js';
import { SubscriptionFieldsResolver } from './subscription/subscription-fields.resolver.js';
import { SubscriptionResolver } from './subscription/subscription.resolver.js';
import { TenantResolver } from './tenant/tenant.resolver.js';

const authChecker: AuthCheckerFn<Context, ApiKeyKind> = ({ context: { caller }, info }, kinds) => {
  if (!kinds.includes(caller.kind)) {
    throw new Fault(
      'FORBIDDEN',
      `\`${info.fieldName}\` is not for ${caller.kind} keys. Use a key of the kind ${kinds.join(' or ')}.`,
    );
  }
  if (
    caller.kind === 'INTEGRATION' &&
    caller.readOnly &&
    info.operation.operation === OperationTypeNode.MUTATION
  ) {
    throw new Fault('FORBIDDEN', 'This portal link is read-only.');
  }
  return true;
};

export const buildApiSchema = lazy((): GraphQLSchema => {
  const built = buildSchemaSync({
    resolvers: [
      TenantResolver,
      IntegrationResolver,
      KeyResolver,
      SubscriptionResolver,
      SubscriptionFieldsResolver,
      EventResolver,
      DeliveryResolver,
      FailedStoreResolver,
      EntityResolver,
      DigestResolver,
      StatisticsResolver,
      CatalogueResolver,
      PromotionResolver,
      AuditResolver,
      GatewayResolver,
    ],
    authChecker,
    skipCheck: true,
    // type-graphql asks for one, but the only subscription brings its own source.
    pubSub: { publish: refusePubSub, subscribe: refusePubSub },
  });
  built.getQueryType()!.description =
    'Reads. An admin key sees everything, and an integration key what is its own or granted.';
  built.getMutationType()!.description =
    'Changes. A refusal is in `userErrors`, and then nothing was stored.';
  built.getSubscriptionType()!.description = 'Live updates, over graphql-ws at the same URL.';
  // Only what the roots lead to: base classes are no part of the API.
  return new GraphQLSchema({ ...built.toConfig(), types: [] });
});

function refusePubSub(): never {
  throw new Error('Subscriptions in this schema have no topics.');
}
