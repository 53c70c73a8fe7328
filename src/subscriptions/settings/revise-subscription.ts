import { checkDescription, checkLabel } from '../../model/names.js';
import { type Outcome, type UserError, userError } from '../../model/user-error.js';
import type { DestinationGuard } from '../../outbound/destination-guard.js';
import { applyInput } from './apply-input.js';
import { checkEventTypes, checkTenants } from './check-filters.js';
import { checkFlow } from './check-flow.js';
import { checkHeaders } from './check-headers.js';
import { checkOAuth1, checkOAuth2Parameters, checkOneAuthorization } from './check-oauth.js';
import { checkProfileOptions } from './check-profile-options.js';
import { checkTiming } from './check-timing.js';
import { checkTls } from './check-tls.js';
import { checkUrl } from './check-url.js';
import { checkFilter } from './event-filter.js';
import type { SubscriptionDraft, SubscriptionUpdateInput } from './inputs.js';

/** A field left out stays as it is, and null resets it. Reports every fault at once. */
export async function reviseSubscription(
  current: SubscriptionDraft,
  input: SubscriptionUpdateInput,
  guard: DestinationGuard,
): Promise<Outcome<{ draft: SubscriptionDraft }>> {
  const draft = applyInput(current, input);
  const { settings, credentials } = draft;
  const userErrors = [
    ...(await checkGivenUrls(input, guard)),
    // The lists are checked as given, so that an error's index is the caller's.
    ...(input.eventTypes === undefined ? [] : checkEventTypes(input.eventTypes)),
    ...(input.tenants ? checkTenants(input.tenants) : []),
    ...(input.filter ? checkFilter(input.filter) : []),
    ...checkLabel(settings.name, ['name']),
    ...checkDescription(settings.description),
    ...checkFlow(settings),
    ...checkTiming(settings),
    ...checkProfileOptions(settings),
    ...checkHeaders(credentials.headers, settings.profile),
    ...(credentials.oauth1 ? checkOAuth1(credentials.oauth1) : []),
    ...(input.oauth2 ? checkOAuth2Parameters(input.oauth2.parameters) : []),
    ...checkOneAuthorization(credentials, input),
    ...(credentials.tls ? checkTls(credentials.tls, settings.url) : []),
  ];
  return userErrors.length > 0 ? { userErrors } : { draft, userErrors };
}

/** A stored URL is not checked again: a change in DNS should not block a change of name. */
async function checkGivenUrls(
  { url, oauth2 }: SubscriptionUpdateInput,
  guard: DestinationGuard,
): Promise<UserError[]> {
  const [urlErrors, tokenUrlErrors] = await Promise.all([
    typeof url === 'string' ? checkUrl(url, ['url'], guard) : [],
    oauth2 ? checkUrl(oauth2.tokenUrl, ['oauth2', 'tokenUrl'], guard) : [],
  ]);
  if (url !== null) return [...urlErrors, ...tokenUrlErrors];
  return [
    userError('INVALID', ['url'], 'A subscription needs a URL. Leave this out to keep the present one.'),
    ...tokenUrlErrors,
  ];
}
