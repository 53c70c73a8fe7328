import type { SubscriptionSettings } from '../../model/subscription.js';
import { quote, type UserError, userError } from '../../model/user-error.js';
import { profileOf } from '../../profiles/registry.js';

const API_VERSION = /^[A-Za-z\d][\w.-]{0,31}$/;

/** Refuses what the profile cannot honour, so that no option is silently ignored. */
export function checkProfileOptions(settings: SubscriptionSettings): UserError[] {
  const { payloadMode, name, challenge, signatureScheme, apiVersion = null } = settings;
  const profile = profileOf(settings.profile);
  const errors: UserError[] = [];
  const refuse = (field: keyof SubscriptionSettings, reason: string): void => {
    errors.push(userError('INVALID', [field], `The ${settings.profile} profile ${reason}`));
  };

  if (!profile.payloadModes.includes(payloadMode)) {
    refuse('payloadMode', `has no ${payloadMode} form. Use ${profile.payloadModes[0]}, or leave this out.`);
  }
  if (profile.requiresName && name === null) refuse('name', 'requires a name. Give the subscription one.');
  if (challenge && !profile.challengeHeaders) refuse('challenge', 'has no challenge. Leave this out.');
  const signing = signatureScheme === 'ED25519' ? profile.ed25519Signing : profile.signing;
  if (signatureScheme && !signing?.secret) {
    refuse('signatureScheme', `does not sign with ${signatureScheme}. Leave this out.`);
  }
  if (apiVersion !== null && profile.defaultApiVersion === undefined) {
    refuse('apiVersion', 'sends no links, so it has no API version. Leave this out.');
  } else if (apiVersion !== null && !API_VERSION.test(apiVersion)) {
    const message = `${quote(apiVersion)} is not a version. Use up to 32 letters, digits, ".", "_" and "-", like "v2".`;
    errors.push(userError('INVALID', ['apiVersion'], message));
  }
  return errors;
}
