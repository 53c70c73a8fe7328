import type { ReactNode } from 'react';
import { useAll } from '../api/queries.js';
import { SubscriptionChoicesDocument } from '../generated/graphql.js';
import { useFailedStores } from '../recovery/failed-stores.js';
import { ResyncBanner } from '../recovery/resync-banner.js';
import { Link } from '../shell/links.js';
import { useScope } from '../shell/viewer.js';
import { counted, nameOf } from '../ui/format.js';
import { Banner } from '../ui/layout.js';

const MAX_BANNERS = 3;

/** What needs somebody to act. */
export function Alerts(): ReactNode {
  const { integrationId } = useScope();
  const subscriptions = useAll(SubscriptionChoicesDocument, { integrationId }, { refetchInterval: 30_000 });
  const stopped = subscriptions.data?.filter(({ status }) => status === 'AUTO_DISABLED') ?? [];
  const lossy = useFailedStores().data?.filter((store) => store.tenantsRequiringResync.length > 0) ?? [];

  return (
    <>
      {stopped.slice(0, MAX_BANNERS).map((subscription) => (
        <Banner
          key={subscription.id}
          tone="bad"
          title={`${nameOf(subscription)} was disabled automatically`}
          actions={
            <Link to={`/subscriptions/${subscription.id}`} className="button">
              Open subscription
            </Link>
          }
        >
          <p>
            {subscription.statusReason} Mend the receiver, enable the subscription, then redeliver from
            Recovery.
          </p>
        </Banner>
      ))}
      {stopped.length > MAX_BANNERS && (
        <Link to="/subscriptions">{counted(stopped.length - MAX_BANNERS, 'more disabled subscription')}</Link>
      )}
      {lossy.slice(0, MAX_BANNERS).map((store) => (
        <ResyncBanner key={store.integration.id} store={store} />
      ))}
      {lossy.length > MAX_BANNERS && (
        <Link to="/recovery">{counted(lossy.length - MAX_BANNERS, 'more integration')} to resync</Link>
      )}
    </>
  );
}
