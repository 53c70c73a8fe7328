import type { SubscriptionCredentials, SubscriptionSettings } from '../model/subscription.js';
import type { Call } from './profile.js';
import { profileOf, signingOf } from './registry.js';

/** Makes the value of the signature header. */
export type SubscriptionSigner = (call: Call, body: Buffer) => string | Promise<string>;

export function subscriptionSigner(
  settings: SubscriptionSettings,
  { secret, previousSecret }: SubscriptionCredentials,
): SubscriptionSigner {
  const signing = signingOf(settings);
  if (signing.secret === null) return (call, body) => signing.sign(call, body);
  if (secret === null) throw new Error(`A ${settings.profile} subscription is stored without its secret.`);

  const sign = signing.signerFor(secret);
  const separator = profileOf(settings.profile).signatureSeparator;
  if (!previousSecret || separator === undefined) return sign;

  const signWithPrevious = signing.signerFor(previousSecret.secret);
  return (call, body) =>
    call.now < previousSecret.expiresAt
      ? sign(call, body) + separator + signWithPrevious(call, body)
      : sign(call, body);
}
