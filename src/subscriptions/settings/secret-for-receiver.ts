import type { SubscriptionDraft } from './inputs.js';

/** What the receiver verifies with. A private key never leaves the gateway: its public key stands in. */
export function secretForReceiver({ settings, credentials }: SubscriptionDraft): string | null {
  return settings.publicKey ?? credentials.secret;
}
