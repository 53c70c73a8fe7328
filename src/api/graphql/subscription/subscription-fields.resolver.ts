import { Ctx, Resolver, Root } from 'type-graphql';
import type { Integration } from '../../../model/access.js';
import { withCredentials } from '../../../store/credentials.js';
import { ResolvedField } from '../common/decorators.js';
import { DateTime } from '../common/scalars.js';
import type { Context } from '../context.js';
import { IntegrationType } from '../integration/integration.type.js';
import { AuthenticationType, WebhookSubscriptionType } from './subscription.type.js';

@Resolver(() => WebhookSubscriptionType)
export class SubscriptionFieldsResolver {
  @ResolvedField(() => IntegrationType, 'Its owner.')
  integration(@Root() { integrationId }: WebhookSubscriptionType, @Ctx() { services }: Context): Integration {
    return services.directory.view.integrations.get(integrationId)!;
  }

  @ResolvedField(() => AuthenticationType, 'Which ways of authenticating are set.')
  async authentication(
    @Root() { id }: WebhookSubscriptionType,
    @Ctx() { services }: Context,
  ): Promise<AuthenticationType> {
    const { credentials } = await withCredentials(
      services.vault,
      services.directory.view.subscriptions.get(id)!,
    );
    return {
      headerNames: credentials.headers.map(({ name }) => name),
      oauth1: Boolean(credentials.oauth1),
      oauth2: Boolean(credentials.oauth2),
      clientCertificate: Boolean(credentials.tls?.clientCertificate),
      privateCa: Boolean(credentials.tls?.caCertificate),
    };
  }

  @ResolvedField(() => DateTime, 'Set while its circuit breaker is open.', { nullable: true })
  async circuitOpenedAt(
    @Root() { id, circuitBreaker }: WebhookSubscriptionType,
    @Ctx() context: Context,
  ): Promise<number | undefined> {
    return circuitBreaker ? (await context.openCircuits()).get(id) : undefined;
  }
}
