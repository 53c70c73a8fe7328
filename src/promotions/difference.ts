import type { Integration } from '../model/access.js';
import type { Promotion } from '../model/promotion.js';
import type { SubscriptionSettings } from '../model/subscription.js';
import type { Store } from '../store/store.js';
import { promotedIntegrationOf, uncovered } from './counterparts.js';
import { type NextSubscription, nextSubscriptionsOf } from './next-subscriptions.js';

export interface SettingChange {
  field: string;
  /** JSON text; null where it is unset. */
  from: string | null;
  to: string | null;
}

export interface SubscriptionDifference {
  sourceId: string;
  targetId: string | null;
  name: string | null;
  url: string;
  changes: SettingChange[];
}

export interface Difference {
  targetIntegration: Integration | null;
  tenants: string[];
  addedEventTypes: string[];
  addedEntityTypes: string[];
  subscriptions: SubscriptionDifference[];
}

const INTERNAL_SETTINGS = ['promotedFromId', 'publicKey'];
const CREDENTIALS = ['secret', 'headers', 'oauth1', 'oauth2', 'tls'] as const;

/** What approving would change at the next stage, as it is now. */
export async function differenceOf(
  { directory: { view }, vault }: Store,
  promotion: Promotion,
): Promise<Difference> {
  const targetIntegration = promotedIntegrationOf(view, promotion.integrationId);
  const grants = targetIntegration ? view.grantsOf(targetIntegration.id) : [];
  const added = (list: 'eventTypes' | 'entityTypes'): string[] =>
    grants.length === 0
      ? promotion.plan[list]
      : [...new Set(grants.flatMap((grant) => uncovered(promotion.plan[list], grant[list])))];
  return {
    targetIntegration,
    tenants: grants.map(({ tenant }) => tenant),
    addedEventTypes: added('eventTypes'),
    addedEntityTypes: added('entityTypes'),
    subscriptions: (await nextSubscriptionsOf(vault, view, promotion)).map((next) => ({
      sourceId: next.sourceId,
      targetId: next.counterpart?.id ?? null,
      name: next.settings.name,
      url: next.settings.url,
      changes: [...settingChanges(next), ...credentialChanges(next)],
    })),
  };
}

function settingChanges({ counterpart, settings: after }: NextSubscription): SettingChange[] {
  const before = counterpart?.settings;
  return (Object.keys({ ...before, ...after }) as (keyof SubscriptionSettings)[])
    .map((field) => ({ field, from: textOf(before?.[field]), to: textOf(after[field]) }))
    .filter(({ field, from, to }) => from !== to && !INTERNAL_SETTINGS.includes(field));
}

/** An admin must see that a lower stage replaces a credential, though not with what. */
function credentialChanges({ counterpart, credentials }: NextSubscription): SettingChange[] {
  return CREDENTIALS.flatMap((field) => {
    const [from, to] = [counterpart?.credentials[field], credentials[field]].map((value) =>
      Array.isArray(value) && value.length === 0 ? null : textOf(value),
    );
    return from === to
      ? []
      : [{ field, from: from ? '"(hidden)"' : null, to: to ? '"(new, hidden)"' : null }];
  });
}

function textOf(value: unknown): string | null {
  return value == null || value === false ? null : JSON.stringify(value);
}
