import type { ReactNode } from 'react';
import { useAll } from '../api/queries.js';
import { SubscriptionChoicesDocument } from '../generated/graphql.js';
import { Link } from '../shell/links.js';
import { useIntegrations, useScope } from '../shell/viewer.js';
import { NoSubscriptions } from '../subscriptions/no-subscriptions.js';
import { Empty } from '../ui/layout.js';

/** Stands in for the charts while there is nothing to draw. */
export function NextStep(): ReactNode {
  const { integrationId } = useScope();
  const integrations = useIntegrations();
  const subscriptions = useAll(SubscriptionChoicesDocument, { integrationId }).data;

  if (integrations?.length === 0) {
    const start = (
      <Link to="/tenants" className="button primary">
        Start with a tenant
      </Link>
    );
    return (
      <Empty icon="building" title="Three steps to a first webhook" actions={start}>
        Create a tenant, where events happen. Grant it to an integration, the system that receives them. Then
        subscribe that integration’s URL.
      </Empty>
    );
  }
  if (subscriptions?.length === 0) return <NoSubscriptions />;
  return (
    <Empty icon="chart" title="No attempts in this time">
      When an event that a subscription takes is published, its delivery shows here within seconds.
    </Empty>
  );
}
