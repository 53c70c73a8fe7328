import { Args, Ctx, ID, Resolver } from 'type-graphql';
import { type ApiKeyOutcome, createApiKey, revokeApiKey, updateApiKey } from '../../../access/api-keys.js';
import {
  type CertificateOutcome,
  registerCertificate,
  revokeCertificate,
} from '../../../access/client-certificates.js';
import { createPortalLink } from '../../../access/portal-links.js';
import type { ApiKey } from '../../../model/access.js';
import { type Page, paginate } from '../../../model/page.js';
import { ADMIN, INTEGRATIONS, MutationFor, QueryFor, RequiredArg } from '../common/decorators.js';
import type { Context } from '../context.js';
import {
  ApiKeyConnection,
  ApiKeyCreateInput,
  ApiKeyPayload,
  ApiKeyUpdateInput,
  ApiKeysArgs,
  ClientCertificatePayload,
  PortalLinkCreateInput,
  PortalLinkPayload,
} from './key.type.js';

const KEY_ID = RequiredArg('id', () => ID, "The key's id.");

@Resolver()
export class KeyResolver {
  @QueryFor(
    ADMIN,
    () => ApiKeyConnection,
    'Oldest first, revoked ones too. HOOKWELL_ADMIN_KEY is not among them.',
  )
  apiKeys(
    @Ctx() { services }: Context,
    @Args(() => ApiKeysArgs) { kind, integrationId, ...page }: ApiKeysArgs,
  ): Page<ApiKey> {
    const keys = [...services.directory.view.keys.values()].filter(
      (key) => key.kind === (kind ?? key.kind) && key.integrationId === (integrationId ?? key.integrationId),
    );
    return paginate(keys, page, ({ id }) => id);
  }

  @MutationFor(ADMIN, () => ApiKeyPayload, 'Creates a key of any kind.')
  apiKeyCreate(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => ApiKeyCreateInput, 'The key.') input: ApiKeyCreateInput,
  ): Promise<ApiKeyOutcome> {
    return createApiKey(services, caller, input);
  }

  @MutationFor(ADMIN, () => ApiKeyPayload, "Changes a key's name or tenants.")
  apiKeyUpdate(
    @Ctx() { services, caller }: Context,
    @KEY_ID id: string,
    @RequiredArg('input', () => ApiKeyUpdateInput, 'What to change.') input: ApiKeyUpdateInput,
  ): Promise<ApiKeyOutcome> {
    return updateApiKey(services, caller, id, input);
  }

  @MutationFor(
    ADMIN,
    () => ApiKeyPayload,
    'Ends a key, and the portal links that it made, at once on every process.',
  )
  apiKeyRevoke(@Ctx() { services, caller }: Context, @KEY_ID id: string): Promise<ApiKeyOutcome> {
    return revokeApiKey(services, caller, id);
  }

  @MutationFor(ADMIN, () => ClientCertificatePayload, 'Lets a client certificate identify an integration.')
  clientCertificateRegister(
    @Ctx() { services, caller }: Context,
    @RequiredArg('integrationId', () => ID, "The integration's id.") integrationId: string,
    @RequiredArg('certificate', () => String, 'In PEM, without its private key.') certificate: string,
  ): Promise<CertificateOutcome> {
    return registerCertificate(services, caller, integrationId, certificate);
  }

  @MutationFor(ADMIN, () => ClientCertificatePayload, 'Ends a client certificate.')
  clientCertificateRevoke(
    @Ctx() { services, caller }: Context,
    @RequiredArg('id', () => ID, "The certificate's id.") id: string,
  ): Promise<CertificateOutcome> {
    return revokeCertificate(services, caller, id);
  }

  @MutationFor(
    INTEGRATIONS,
    () => PortalLinkPayload,
    'Makes a short-lived link that opens the console as one integration.',
  )
  portalLinkCreate(
    @Ctx() { services, caller }: Context,
    @RequiredArg('input', () => PortalLinkCreateInput, 'The link.') input: PortalLinkCreateInput,
  ): Promise<PortalLinkPayload> {
    return createPortalLink(
      services,
      caller,
      { ...input, expiresInSeconds: input.expiresInSeconds ?? 3600 },
      services.publicUrl(),
    );
  }
}
