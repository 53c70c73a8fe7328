import { type Outcome, type UserError, userError } from '../../model/user-error.js';
import type { DestinationGuard } from '../../outbound/destination-guard.js';
import { DEFAULT_PROFILE, profileOf } from '../../profiles/registry.js';
import type { SubscriptionCreateInput, SubscriptionDraft } from './inputs.js';
import { reviseSubscription } from './revise-subscription.js';
import { withSecret } from './with-secret.js';

export type { SubscriptionDraft };

/** A new subscription is a revision of a blank one, so both pass the same checks. */
export async function draftSubscription(
  input: SubscriptionCreateInput,
  guard: DestinationGuard,
): Promise<Outcome<{ draft: SubscriptionDraft }>> {
  const blank = blankDraft(input);
  const keyed = withSecret(blank, input.secret ?? null);
  const revised = await reviseSubscription(keyed.draft ?? blank, input, guard);
  const userErrors = [...revised.userErrors, ...keyed.userErrors, ...checkChallengeIsAnswerable(input)];
  return userErrors.length > 0 ? { userErrors } : revised;
}

function blankDraft(input: SubscriptionCreateInput): SubscriptionDraft {
  const profile = input.profile ?? DEFAULT_PROFILE;
  return {
    settings: {
      url: '',
      eventTypes: [],
      name: null,
      description: null,
      tenants: null,
      profile,
      payloadMode: profileOf(profile).payloadModes[0],
      method: 'POST',
      retryDelaysSeconds: null,
      timeoutSeconds: null,
      signatureScheme: input.signatureScheme ?? null,
      publicKey: null,
    },
    credentials: { secret: null, previousSecret: null, headers: [] },
  };
}

/** The challenge comes before the mutation answers, so the receiver cannot use anything from that answer. */
function checkChallengeIsAnswerable(input: SubscriptionCreateInput): UserError[] {
  if (!input.challenge || !profileOf(input.profile ?? DEFAULT_PROFILE).challengeHeaders) return [];
  if (input.signatureScheme === 'ED25519') {
    const message =
      "With ED25519 the receiver needs the subscription's id to answer a challenge. " +
      'Create the subscription first, then turn this on with an update.';
    return [userError('INVALID', ['challenge'], message)];
  }
  if (typeof input.secret === 'string') return [];
  const message =
    'The receiver needs the secret to answer a challenge. ' +
    'Give the one that it has, or turn "challenge" on later with an update.';
  return [userError('INVALID', ['secret'], message)];
}
