import { type Outcome, refuse } from '../../model/user-error.js';
import { signingOf } from '../../profiles/registry.js';
import type { SubscriptionDraft } from './inputs.js';

/** The draft with the given secret, or with a new one where the profile generates them. */
export function withSecret(
  draft: SubscriptionDraft,
  given: string | null,
): Outcome<{ draft: SubscriptionDraft }> {
  const { settings, credentials } = draft;
  const signing = signingOf(settings);
  const refuseSecret = (reason: string): Outcome<{ draft: SubscriptionDraft }> =>
    refuse('INVALID', ['secret'], `The ${settings.profile} profile ${reason}`);

  if (signing.secret === null) {
    if (given === null) return { draft, userErrors: [] };
    return refuseSecret("signs with the gateway's published key and has no secret. Leave this out.");
  }
  const { generate, expected } = signing.secret;
  const secret = given ?? generate?.();
  if (secret === undefined)
    return refuseSecret(`needs the secret that the receiver has. Give it, in ${expected}.`);
  if (!signing.secret.accepts(secret)) return refuseSecret(`cannot sign with this secret. Use ${expected}.`);
  return {
    draft: {
      settings: { ...settings, publicKey: signing.publicKeyOf?.(secret) ?? null },
      credentials: { ...credentials, secret },
    },
    userErrors: [],
  };
}
