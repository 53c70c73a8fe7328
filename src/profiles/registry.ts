import type { ProfileName, SubscriptionSettings } from '../model/subscription.js';
import { officernd } from './officernd.js';
import { ons } from './ons.js';
import { ortec } from './ortec.js';
import { otesse } from './otesse.js';
import { plainHmac } from './plain-hmac.js';
import type { Profile, Signing } from './profile.js';
import { standard } from './standard.js';

export const DEFAULT_PROFILE: ProfileName = 'STANDARD';

const PROFILES: Record<ProfileName, Profile> = {
  STANDARD: standard,
  ORTEC: ortec,
  OTESSE: otesse,
  OFFICERND: officernd,
  ONS: ons,
  PLAIN_HMAC: plainHmac,
};

export function profileOf(name: ProfileName): Profile {
  return PROFILES[name];
}

export function retryDelaysOf(settings: SubscriptionSettings): readonly number[] {
  return settings.retryDelaysSeconds ?? profileOf(settings.profile).retryDelaysSeconds;
}

export function timeoutSecondsOf(settings: SubscriptionSettings): number {
  return settings.timeoutSeconds ?? profileOf(settings.profile).timeoutSeconds;
}

/** Null where the profile sends no links. */
export function apiVersionOf(settings: SubscriptionSettings): string | null {
  return settings.apiVersion ?? profileOf(settings.profile).defaultApiVersion ?? null;
}

export function signingOf(settings: SubscriptionSettings): Signing {
  const { signing, ed25519Signing } = profileOf(settings.profile);
  return settings.signatureScheme === 'ED25519' && ed25519Signing ? ed25519Signing : signing;
}
