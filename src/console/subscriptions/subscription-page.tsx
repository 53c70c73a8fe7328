import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useRead } from '../api/queries.js';
import { AttemptDetails, summaryOf } from '../deliveries/attempt.js';
import { DeliveryList } from '../deliveries/delivery-list.js';
import { SubscriptionDocument, type SubscriptionFragment } from '../generated/graphql.js';
import { Link } from '../shell/links.js';
import { NotFound } from '../shell/not-found.js';
import { useScope } from '../shell/viewer.js';
import { Status } from '../ui/badge.js';
import { nameOf } from '../ui/format.js';
import { Banner, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { RelativeTime } from '../ui/time.js';
import { useLastChange } from './last-change.js';
import { SettingsCard } from './settings-card.js';
import { SigningCard } from './signing-card.js';
import { SubscriptionActions } from './subscription-actions.js';

export function SubscriptionPage(): ReactNode {
  const query = useRead(SubscriptionDocument, { id: useParams().id! }, { refetchInterval: 10_000 });
  return (
    <Loaded query={query}>
      {({ webhookSubscription: found }) =>
        found ? <Details key={found.id} subscription={found} /> : <NotFound what="subscription" />
      }
    </Loaded>
  );
}

function Details({ subscription }: { subscription: SubscriptionFragment }): ReactNode {
  const { id, status, description } = subscription;
  const [last, onChange] = useLastChange(id);
  const isChangeable = useScope().mayChange && status !== 'DELETED';
  const test = last?.testAttempt;
  return (
    <Page
      title={nameOf(subscription)}
      lead={description}
      parent={<Link to="/subscriptions">Subscriptions</Link>}
      badge={<Status of={status} />}
      actions={isChangeable && <SubscriptionActions subscription={subscription} onChange={onChange} />}
    >
      <StatusBanner {...subscription} />
      {last?.warnings.map(({ message }) => (
        <Banner key={message} tone="warning" title={message} />
      ))}
      {test && (
        <Banner
          tone={test.succeeded ? 'good' : 'bad'}
          title={`Test call ${test.succeeded ? 'succeeded' : 'failed'}: ${summaryOf(test)}`}
        >
          <AttemptDetails attempt={test} />
        </Banner>
      )}
      <div className="columns">
        <SigningCard
          subscription={subscription}
          secret={last?.secret}
          onChange={isChangeable ? onChange : undefined}
        />
        <SettingsCard subscription={subscription} />
      </div>
      <DeliveryList
        title="Deliveries"
        pageSize={10}
        filter={{ webhookSubscriptionId: id }}
        empty={
          <Empty icon="send" title="No deliveries yet">
            The next event that this subscription takes appears here. Test calls are not listed.
          </Empty>
        }
      />
    </Page>
  );
}

function StatusBanner({ status, statusReason, circuitOpenedAt }: SubscriptionFragment): ReactNode {
  switch (status) {
    case 'AUTO_DISABLED':
      return (
        <Banner tone="bad" title="The gateway disabled this subscription">
          <p>
            {statusReason} New deliveries collect in the failed store. Mend the receiver, enable the
            subscription, then redeliver from <Link to="/recovery">Recovery</Link>.
          </p>
        </Banner>
      );
    case 'DISABLED':
      return (
        <Banner tone="warning" title="This subscription is disabled">
          <p>It gets no new deliveries. If it misses an event, the receiver will need a resync.</p>
        </Banner>
      );
    case 'DELETED':
      return (
        <Banner tone="neutral" title="This subscription was deleted">
          <p>{statusReason} Its history stays readable.</p>
        </Banner>
      );
    case 'ACTIVE':
      return (
        circuitOpenedAt && (
          <Banner tone="warning" title="The circuit breaker is open">
            <p>
              It opened <RelativeTime at={circuitOpenedAt} />. The receiver gets single probes, until one
              succeeds.
            </p>
          </Banner>
        )
      );
  }
}
