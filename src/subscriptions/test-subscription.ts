import type { Caller } from '../model/access.js';
import type { Attempt } from '../model/attempt.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import type { Target } from '../outbound/target.js';
import type { Runtime } from '../runtime.js';
import { withCredentials } from '../store/credentials.js';
import type { Store } from '../store/store.js';
import { findChangeable, type SubscriptionOutcome } from './subscription-outcome.js';

/** The tenant that a test call names: one that the receiver could really hear from. */
export function sampleTenant(
  { directory, clock }: Store,
  integrationId: string,
  { tenants }: SubscriptionSettings,
): string {
  return tenants?.[0] ?? directory.view.grantsInForce(integrationId, clock())[0]?.tenant ?? 'test';
}

export async function sendTest(runtime: Runtime, integrationId: string, target: Target): Promise<Attempt> {
  return {
    ...(await runtime.sender.sendTest(target, sampleTenant(runtime, integrationId, target.settings))),
    number: 1,
  };
}

/** Also works on a disabled subscription, so that its owner can try the receiver before enabling it. */
export async function testSubscription(
  runtime: Runtime,
  caller: Caller,
  id: string,
): Promise<SubscriptionOutcome> {
  const found = findChangeable(runtime.directory.view, caller, id);
  const subscription = found.webhookSubscription;
  if (!subscription) return found;
  const target = await withCredentials(runtime.vault, subscription);
  return { ...found, testAttempt: await sendTest(runtime, subscription.integrationId, target) };
}
