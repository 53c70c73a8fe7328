import type { Grant, Integration } from '../model/access.js';
import type { Promotion } from '../model/promotion.js';
import type { Subscription, SubscriptionSettings } from '../model/subscription.js';
import type { DirectoryView } from '../store/directory/directory-view.js';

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

/** The same system at the next stage, if it has been promoted before. */
export function promotedIntegrationOf(view: DirectoryView, integrationId: string): Integration | null {
  return (
    [...view.integrations.values()].find(
      ({ promotedFromId, revokedAt }) => promotedFromId === integrationId && revokedAt === null,
    ) ?? null
  );
}

export function counterpartOf(
  view: DirectoryView,
  target: Integration | null,
  sourceId: string,
): Subscription | undefined {
  return target
    ? view.liveSubscriptionsOf(target.id).find(({ settings }) => settings.promotedFromId === sourceId)
    : undefined;
}

/** What approving would change at the next stage, as it is now. */
export function differenceOf(view: DirectoryView, { integrationId, plan }: Promotion): Difference {
  const targetIntegration = promotedIntegrationOf(view, integrationId);
  const grants = targetIntegration ? view.grantsOf(targetIntegration.id) : [];
  const added = (list: keyof Grant & ('eventTypes' | 'entityTypes')): string[] =>
    plan[list].filter(
      (pattern) => grants.length === 0 || grants.some((grant) => !grant[list].includes(pattern)),
    );
  return {
    targetIntegration,
    tenants: grants.map(({ tenant }) => tenant),
    addedEventTypes: added('eventTypes'),
    addedEntityTypes: added('entityTypes'),
    subscriptions: plan.subscriptions.map(({ sourceId, settings }) => {
      const counterpart = counterpartOf(view, targetIntegration, sourceId);
      return {
        sourceId,
        targetId: counterpart?.id ?? null,
        name: settings.name,
        url: settings.url,
        changes: changesBetween(counterpart?.settings, settings),
      };
    }),
  };
}

function changesBetween(
  before: SubscriptionSettings | undefined,
  after: SubscriptionSettings,
): SettingChange[] {
  const textOf = (value: unknown): string | null =>
    value == null || value === false ? null : JSON.stringify(value);
  return (Object.keys({ ...before, ...after }) as (keyof SubscriptionSettings)[])
    .map((field) => ({ field, from: textOf(before?.[field]), to: textOf(after[field]) }))
    .filter(({ field, from, to }) => from !== to && !INTERNAL_SETTINGS.includes(field));
}
