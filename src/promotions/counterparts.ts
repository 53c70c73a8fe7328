import type { Integration } from '../model/access.js';
import { matchesAny } from '../model/patterns.js';
import type { Subscription } from '../model/subscription.js';
import type { DirectoryView } from '../store/directory/directory-view.js';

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

/** The wanted patterns that reach beyond those that are granted. */
export function uncovered(wanted: readonly string[], granted: readonly string[] = []): string[] {
  return wanted.filter((pattern) => !matchesAny(granted, pattern));
}
