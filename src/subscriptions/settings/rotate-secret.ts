import { DAY, SECOND } from '../../model/clock.js';
import { type Outcome, refuse } from '../../model/user-error.js';
import { profileOf, signingOf } from '../../profiles/registry.js';
import { checkSeconds } from './check-timing.js';
import type { SubscriptionDraft } from './inputs.js';
import { withSecret } from './with-secret.js';

const MAX_GRACE_SECONDS = (30 * DAY) / SECOND;

/** Where the profile has room for one signature only, the new secret takes over at once. */
export function rotateSecret(
  current: SubscriptionDraft,
  input: { secret?: string | null; graceSeconds: number },
  now: number,
): Outcome<{ draft: SubscriptionDraft }> {
  const { profile } = current.settings;
  if (signingOf(current.settings).secret === null) {
    const message = `The ${profile} profile has no secret to rotate. It signs with the gateway's key: rotate that instead.`;
    return refuse('INVALID', null, message);
  }
  const keyed = withSecret(current, input.secret ?? null);
  const userErrors = [
    ...keyed.userErrors,
    ...checkSeconds(input.graceSeconds, ['graceSeconds'], 0, MAX_GRACE_SECONDS),
  ];
  if (!keyed.draft || userErrors.length > 0) return { userErrors };

  const { settings, credentials } = keyed.draft;
  const { secret: outgoing, previousSecret: earlier } = current.credentials;
  const overlaps = input.graceSeconds > 0 && profileOf(profile).signatureSeparator !== undefined;
  let previousSecret = null;
  if (overlaps && outgoing !== null) {
    // A repeated request must not push out the secret that receivers are still using.
    const repeated = outgoing === credentials.secret;
    previousSecret = repeated ? earlier : { secret: outgoing, expiresAt: now + input.graceSeconds * SECOND };
  }
  return { draft: { settings, credentials: { ...credentials, previousSecret } }, userErrors };
}
