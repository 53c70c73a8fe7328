import { Ctx, Resolver } from 'type-graphql';
import { reencryptSecrets } from '../../../access/reencrypt-secrets.js';
import type { SigningKey } from '../../../model/signing-key.js';
import { ADMIN, ANY_KEY, MutationFor, QueryFor } from '../common/decorators.js';
import type { Context } from '../context.js';
import {
  GatewayType,
  SecretsReencryptPayload,
  SigningKeyPayload,
  SigningKeyType,
  Viewer,
} from './gateway.type.js';

@Resolver()
export class GatewayResolver {
  @QueryFor(ANY_KEY, () => Viewer, "Who the request's key stands for.")
  viewer(@Ctx() { services, caller }: Context): Viewer {
    if (caller.kind !== 'INTEGRATION') return { kind: caller.kind, readOnly: false };
    return {
      kind: caller.kind,
      readOnly: caller.readOnly,
      integration: services.directory.view.integrations.get(caller.integrationId),
    };
  }

  @QueryFor(ADMIN, () => GatewayType, 'This installation.')
  gateway(@Ctx() { services }: Context): GatewayType {
    const { publicUrl, isEmbedded, managementUrl, rules } = services;
    return {
      publicUrl: publicUrl(),
      embedded: isEmbedded,
      managementUrl,
      strictCatalogue: rules.strictCatalogue,
    };
  }

  @QueryFor(
    ADMIN,
    () => [SigningKeyType],
    'The published keys, oldest first. The first is made when it is first needed.',
  )
  signingKeys(@Ctx() { services }: Context): SigningKey[] {
    return services.signingKeys.published();
  }

  @MutationFor(
    ADMIN,
    () => SigningKeyPayload,
    'For an emergency: a new key signs at once, and all others are withdrawn. Receivers fail until they fetch the set again.',
  )
  async signingKeyRotate(@Ctx() { services, caller }: Context): Promise<SigningKeyPayload> {
    return { signingKey: await services.signingKeys.rotateNow(caller), userErrors: [] };
  }

  @MutationFor(
    ADMIN,
    () => SecretsReencryptPayload,
    'Encrypts every secret with HOOKWELL_ENCRYPTION_KEY, so that HOOKWELL_OTHER_ENCRYPTION_KEYS can be dropped.',
  )
  async secretsReencrypt(@Ctx() { services, caller }: Context): Promise<SecretsReencryptPayload> {
    return { count: await reencryptSecrets(services, caller), userErrors: [] };
  }
}
