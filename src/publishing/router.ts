import { type Grant, grantCovers } from '../model/access.js';
import { type EventScope, scopeOf, type StoredEvent } from '../model/event.js';
import { matchesAny } from '../model/patterns.js';
import type { Subscription } from '../model/subscription.js';
import { profileOf } from '../profiles/registry.js';
import type { Directory } from '../store/directory/directory.js';

const MAX_REMEMBERED_SCOPES = 10_000;

export interface Route {
  subscription: Subscription;
  /** It may have expired: that depends on the time, and so is not remembered. */
  grant: Grant;
}

/** Finds the subscriptions for an event. Answers are remembered until the directory changes. */
export class Router {
  private readonly routes = new Map<string, Route[]>();
  private revision = -1;

  constructor(private readonly directory: Directory) {}

  routesOf(event: StoredEvent): readonly Route[] {
    const { revision } = this.directory.view;
    if (revision !== this.revision || this.routes.size > MAX_REMEMBERED_SCOPES) this.routes.clear();
    this.revision = revision;

    const key = `${event.tenant} ${event.type} ${event.entity?.type ?? ''}`;
    const routes = this.routes.get(key) ?? this.match(scopeOf(event));
    this.routes.set(key, routes);
    return routes;
  }

  private match(scope: EventScope): Route[] {
    const { view } = this.directory;
    const wants = ({ settings }: Subscription): boolean =>
      matchesAny(settings.eventTypes, scope.eventType) &&
      (settings.tenants?.includes(scope.tenant) ?? true) &&
      (scope.entityType !== null || !profileOf(settings.profile).requiresEntity);
    return view
      .grantsOn(scope.tenant)
      .filter((grant) => grantCovers(grant, scope))
      .flatMap((grant) =>
        view
          .liveSubscriptionsOf(grant.integrationId)
          .filter(wants)
          .map((subscription) => ({ subscription, grant })),
      );
  }
}
