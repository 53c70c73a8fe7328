import type { Recipient } from '../profiles/profile.js';
import { apiVersionOf } from '../profiles/registry.js';
import { fillLinkTemplate, gatewayLinkTemplate } from './entity-link.js';
import type { SenderDependencies } from './sender-dependencies.js';
import type { Target } from './target.js';

export function recipientOf({ id, settings }: Target, deps: SenderDependencies): Recipient {
  const apiVersion = apiVersionOf(settings);
  return {
    subscriptionId: id,
    payloadMode: settings.payloadMode,
    gatewayKey: () => deps.signingKey(),
    linkTo: (tenant, entity) => {
      if (apiVersion === null)
        throw new Error(`${settings.profile} sends links but has no default API version.`);
      const template =
        deps.linkTemplate(entity.type, apiVersion) ?? gatewayLinkTemplate(deps.publicUrl(), apiVersion);
      return fillLinkTemplate(template, { tenant, type: entity.type, id: entity.id });
    },
  };
}
