import { type ReactNode, useState } from 'react';
import { DeliveryList } from '../deliveries/delivery-list.js';
import { CheckField } from '../forms/fields.js';
import { FormButton } from '../forms/form-button.js';
import { NotFound } from '../shell/not-found.js';
import { useScope } from '../shell/viewer.js';
import { counted, formatCount, formatSeconds } from '../ui/format.js';
import { Empty, Figure, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { RelativeTime } from '../ui/time.js';
import { Fullness } from './failed-store-figure.js';
import { type Store, useFailedStores } from './failed-stores.js';
import { RedeliveryProgress } from './redelivery-progress.js';
import { redeliverAll, type Redelivery } from './redelivery.js';
import { ResyncBanner } from './resync-banner.js';
import { StoresTable } from './stores-table.js';

export function RecoveryPage(): ReactNode {
  const { integrationId, mayChange } = useScope();
  const stores = useFailedStores();
  const [redelivery, setRedelivery] = useState<Redelivery | null>(null);
  if (integrationId !== null && stores.data?.length === 0) return <NotFound what="integration" />;
  const own = integrationId === null ? undefined : stores.data?.[0];

  return (
    <Page
      title="Recovery"
      lead="Deliveries that ran out of attempts wait in their integration’s failed store."
      actions={own && mayChange && <RedeliverAll store={own} onDone={setRedelivery} />}
    >
      {redelivery && <RedeliveryProgress redelivery={redelivery} />}
      <Loaded query={stores}>
        {(all) =>
          own ? (
            <StoreFigures store={own} />
          ) : (
            <StoresTable
              stores={all}
              isPartial={stores.isPartial}
              action={(store) => <RedeliverAll store={store} className="small" onDone={setRedelivery} />}
            />
          )
        }
      </Loaded>
      <DeliveryList
        title="Failed deliveries"
        filter={{ integrationId, status: ['FAILED'] }}
        empty={
          <Empty icon="undo" title="Nothing to recover">
            When a delivery’s last retry fails, it waits here. Mend the receiver, then send it again.
          </Empty>
        }
      />
    </Page>
  );
}

function StoreFigures({ store }: { store: Store }): ReactNode {
  const { count, oldestRetainedUntil: expiry, retentionSeconds, discardedCount } = store;
  return (
    <>
      {store.tenantsRequiringResync.length > 0 && <ResyncBanner store={store} />}
      <div className="figures">
        <Figure label="In the failed store" value={formatCount(count)}>
          <Fullness store={store} />
        </Figure>
        <Figure label="Oldest expires" value={expiry ? <RelativeTime at={expiry} /> : '–'}>
          Each is kept for {formatSeconds(retentionSeconds)}
        </Figure>
        <Figure label="Discarded" value={formatCount(discardedCount)}>
          Since the last resync
        </Figure>
      </div>
    </>
  );
}

interface RedeliverAllProps {
  store: Store;
  className?: string;
  onDone: (redelivery: Redelivery) => void;
}

function RedeliverAll({
  store: { integration, count },
  className = 'primary',
  onDone,
}: RedeliverAllProps): ReactNode {
  return (
    <FormButton
      label="Redeliver all"
      className={className}
      title={`Redeliver to ${integration.name}`}
      submit="Redeliver"
      initial={{ includeRetrying: true }}
      run={({ includeRetrying }) => redeliverAll(integration.id, includeRetrying)}
      onDone={onDone}
    >
      {({ bind }) => (
        <>
          <p>
            The failed store holds {counted(count, 'delivery', 'deliveries')}. Each is sent again with the
            same id, from the start of its retry ladder.
          </p>
          <CheckField label="Also bring forward what waits for a retry" {...bind('includeRetrying')} />
        </>
      )}
    </FormButton>
  );
}
