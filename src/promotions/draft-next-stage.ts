import type { Subscription } from '../model/subscription.js';
import type { Outcome } from '../model/user-error.js';
import type { Runtime } from '../runtime.js';
import { withCredentials } from '../store/credentials.js';
import { normalizeUrl } from '../subscriptions/settings/check-url.js';
import { draftSubscription } from '../subscriptions/settings/draft-subscription.js';
import type { SubscriptionCreateInput, SubscriptionDraft } from '../subscriptions/settings/inputs.js';
import { needsVerification } from '../subscriptions/settings/needs-verification.js';
import { reviseSubscription } from '../subscriptions/settings/revise-subscription.js';
import { withSecret } from '../subscriptions/settings/with-secret.js';
import { sampleTenant } from '../subscriptions/test-subscription.js';
import { counterpartOf, promotedIntegrationOf } from './counterparts.js';
import { basisOf, type PlannedCredentials } from './planned-credentials.js';

export type Wish = Pick<SubscriptionCreateInput, 'url' | 'secret' | 'headers' | 'oauth1' | 'oauth2' | 'tls'>;
export type NextStageDraft = SubscriptionDraft & PlannedCredentials;

/**
 * Settings cross to the next stage; secrets, headers and tenants never do. A subscription that was promoted
 * before keeps the credentials that it has there, unless its URL changes: they must not follow a URL that the
 * holder of a lower stage's key chose.
 */
export async function draftForNextStage(
  runtime: Runtime,
  source: Subscription,
  wish: Wish,
): Promise<Outcome<{ draft: NextStageDraft }>> {
  const { directory, vault, guard, sender } = runtime;
  const { view } = directory;
  const promoted = promotedIntegrationOf(view, source.integrationId);
  const counterpart = counterpartOf(view, promoted, source.id);
  const kept =
    counterpart?.settings.url === normalizeUrl(wish.url) ? await withCredentials(vault, counterpart) : null;

  const { filter, tenants: _, ...portable } = source.settings;
  const input = { ...portable, ...wish };
  // No receiver can answer a challenge for a key pair that is only now being made.
  if (!kept && input.signatureScheme === 'ED25519') input.challenge = false;
  const drafted = kept ? await revise(runtime, kept, input) : await draftSubscription(input, guard);
  if (!drafted.draft) return { userErrors: drafted.userErrors };

  const settings = { ...drafted.draft.settings, filter, tenants: null, promotedFromId: source.id };
  const draft = { settings, credentials: drafted.draft.credentials, basis: kept && basisOf(kept) };
  if (kept && !needsVerification(kept.settings, settings)) return { draft, userErrors: [] };
  const userErrors = await sender.verifyEndpoint(
    { id: counterpart?.id ?? source.id, revision: 0, ...draft },
    sampleTenant(runtime, promoted?.id ?? source.integrationId, settings),
  );
  return userErrors.length > 0 ? { userErrors } : { draft, userErrors };
}

async function revise(
  { guard }: Runtime,
  kept: SubscriptionDraft,
  input: SubscriptionCreateInput,
): Promise<Outcome<{ draft: SubscriptionDraft }>> {
  const keyed = input.secret == null ? { draft: kept, userErrors: [] } : withSecret(kept, input.secret);
  return keyed.draft ? await reviseSubscription(keyed.draft, input, guard) : keyed;
}
