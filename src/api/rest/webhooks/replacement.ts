import { z } from 'zod';
import type { Subscription } from '../../../model/subscription.js';
import { userError } from '../../../model/user-error.js';
import type { SubscriptionUpdateInput } from '../../../subscriptions/settings/inputs.js';
import { checkBody } from '../check-input.js';
import { Refusal, withinBody } from '../problem.js';
import { fromOrtec, hasAnyOf, ORTEC_BODY, OWN_BODY, type Translation } from './dialects.js';
import { CREDENTIALS, SETTINGS } from './options.js';
import { FIXED } from './representation.js';

export const REPLACEMENT = OWN_BODY.omit({ secret: true, sendTest: true })
  .extend(z.object(FIXED).partial().shape)
  .meta({
    id: 'WebhookReplacement',
    description:
      'What is left out is reset. A `Webhook` can be edited and sent back: ' +
      'with its `authentication` in the body, the credentials that are left out stay.',
  });

export const ORTEC_REPLACEMENT = ORTEC_BODY.omit({ sendTest: true }).meta({ id: 'OrtecWebhookReplacement' });

type Replacement = SubscriptionUpdateInput &
  Partial<
    Record<'id' | 'integrationId' | 'profile' | 'signatureScheme' | 'status' | 'authentication', unknown>
  >;

/** The update that makes the subscription what the body says. */
export function readReplacement(body: unknown, current: Subscription): Translation<SubscriptionUpdateInput> {
  if (hasAnyOf(body, 'secret', 'Secret')) {
    const message = 'A replacement keeps the secret. Change it with `webhookSubscriptionRotateSecret`.';
    throw new Refusal([userError('INVALID', null, message)]);
  }
  const { input, inCallersTerms }: Translation<Replacement> = hasAnyOf(body, 'event')
    ? fromOrtec(checkBody(ORTEC_REPLACEMENT, body))
    : { input: checkBody(REPLACEMENT, body), inCallersTerms: withinBody };
  checkUnchanged(input, current);

  const resets = Object.keys(input.authentication ? SETTINGS : { ...SETTINGS, ...CREDENTIALS });
  const changes = Object.entries(input).filter(([name]) => !(name in FIXED));
  return {
    input: Object.fromEntries<unknown>([...resets.map((name) => [name, null] as const), ...changes]),
    inCallersTerms,
  };
}

/** A change that would be ignored is refused. */
function checkUnchanged(input: Replacement, { id, integrationId, status, settings }: Subscription): void {
  const fixed = {
    id,
    integrationId,
    status,
    profile: settings.profile,
    signatureScheme: settings.signatureScheme,
  };
  const errors = Object.entries(fixed).flatMap(([name, value = null]) =>
    (input[name as keyof typeof fixed] ?? value) === value
      ? []
      : [userError('INVALID', [name], `This is ${value} now, and a replacement cannot change it.`)],
  );
  if (errors.length > 0) throw new Refusal(errors);
}
