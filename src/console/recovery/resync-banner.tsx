import type { ReactNode } from 'react';
import { Link } from '../shell/links.js';
import { useScope } from '../shell/viewer.js';
import { counted } from '../ui/format.js';
import { Banner } from '../ui/layout.js';
import type { Store } from './failed-stores.js';

export function ResyncBanner({ store }: { store: Store }): ReactNode {
  const { integration, discardedCount, tenantsRequiringResync: tenants } = store;
  const search = { integration: useScope().isAdmin ? integration.id : null, tenant: tenants[0] };
  const loss =
    discardedCount > 0
      ? `${counted(discardedCount, 'delivery', 'deliveries')} left the failed store undelivered`
      : 'Events were skipped while a subscription was disabled';
  return (
    <Banner
      tone="warning"
      title={`${integration.name} needs a resync`}
      actions={
        <Link to="/entities" search={search} className="button">
          Browse entities
        </Link>
      }
    >
      <p>
        {loss}, so redelivery cannot make up for it. Have the receiver read <code>resync</code> to its end for{' '}
        {tenants.join(', ')}, then call <code>resyncAcknowledge</code>.
      </p>
    </Banner>
  );
}
