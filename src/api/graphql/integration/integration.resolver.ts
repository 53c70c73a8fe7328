import { Args, Ctx, ID, Resolver, Root } from 'type-graphql';
import { type GrantOutcome, revokeGrant, setGrant } from '../../../access/grants.js';
import {
  type IntegrationOutcome,
  createIntegration,
  revokeIntegration,
  updateIntegration,
} from '../../../access/integrations.js';
import { type ClientCertificate, type Grant, type Integration, mayManage } from '../../../model/access.js';
import { type Page, paginate } from '../../../model/page.js';
import {
  ADMIN,
  INTEGRATIONS,
  MutationFor,
  QueryFor,
  RequiredArg,
  ResolvedField,
} from '../common/decorators.js';
import { PageArgs } from '../common/page.type.js';
import type { Context } from '../context.js';
import { ClientCertificateType } from '../key/key.type.js';
import {
  GrantInput,
  GrantPayload,
  GrantType,
  IntegrationConnection,
  IntegrationCreateInput,
  IntegrationCreatePayload,
  IntegrationPayload,
  IntegrationType,
  IntegrationUpdateInput,
} from './integration.type.js';

const OWN_ID = RequiredArg('id', () => ID, "The integration's id.");
const OWNER_ID = RequiredArg('integrationId', () => ID, "The integration's id.");

@Resolver(() => IntegrationType)
export class IntegrationResolver {
  @QueryFor(INTEGRATIONS, () => IntegrationType, "One integration. An integration's key sees only its own.", {
    nullable: true,
  })
  integration(@Ctx() { services, caller }: Context, @OWN_ID id: string): Integration | undefined {
    return mayManage(caller, id) ? services.directory.view.integrations.get(id) : undefined;
  }

  @QueryFor(ADMIN, () => IntegrationConnection, 'Oldest first, revoked ones too.')
  integrations(@Ctx() { services }: Context, @Args(() => PageArgs) page: PageArgs): Page<Integration> {
    return paginate([...services.directory.view.integrations.values()], page, ({ id }) => id);
  }

  @ResolvedField(() => [GrantType], 'Its grants, expired ones too.')
  grants(@Root() { id }: Integration, @Ctx() context: Context): Grant[] {
    return context.list(context.services.directory.view.grantsOf(id));
  }

  @ResolvedField(() => [ClientCertificateType], 'The certificates that identify it, revoked ones too.')
  clientCertificates(@Root() { id }: Integration, @Ctx() context: Context): ClientCertificate[] {
    return context.list(
      [...context.services.directory.view.certificates.values()].filter(
        ({ integrationId }) => integrationId === id,
      ),
    );
  }

  @MutationFor(
    ADMIN,
    () => IntegrationCreatePayload,
    'Creates an integration with its grants and its first key.',
  )
  integrationCreate(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => IntegrationCreateInput, 'The integration.') input: IntegrationCreateInput,
  ): Promise<IntegrationOutcome> {
    return createIntegration(services, caller, input);
  }

  @MutationFor(ADMIN, () => IntegrationPayload, 'Changes an integration.')
  integrationUpdate(
    @Ctx() { services, caller }: Context,
    @OWN_ID id: string,
    @RequiredArg('input', () => IntegrationUpdateInput, 'What to change.') input: IntegrationUpdateInput,
  ): Promise<IntegrationOutcome> {
    return updateIntegration(services, caller, id, input);
  }

  @MutationFor(
    ADMIN,
    () => IntegrationPayload,
    'For good: its keys stop working, its grants end and its subscriptions are deleted.',
  )
  integrationRevoke(@Ctx() { services, caller }: Context, @OWN_ID id: string): Promise<IntegrationOutcome> {
    return revokeIntegration(services, caller, id);
  }

  @MutationFor(
    ADMIN,
    () => GrantPayload,
    "Creates or replaces an integration's grant on a tenant. Waiting deliveries that it no longer covers are cancelled.",
  )
  grantSet(
    @Ctx() { services, caller }: Context,
    @OWNER_ID integrationId: string,
    @RequiredArg('input', () => GrantInput, 'The whole grant.') input: GrantInput,
  ): Promise<GrantOutcome> {
    return setGrant(services, caller, integrationId, input);
  }

  @MutationFor(ADMIN, () => GrantPayload, 'Ends a grant, and cancels its waiting deliveries.')
  grantRevoke(
    @Ctx() { services, caller }: Context,
    @OWNER_ID integrationId: string,
    @RequiredArg('tenant', () => String, "The tenant's code.") tenant: string,
  ): Promise<GrantOutcome> {
    return revokeGrant(services, caller, integrationId, tenant);
  }
}
