import { type ReactNode, useState } from 'react';
import { useRead } from '../api/queries.js';
import { ActionButton } from '../forms/action-button.js';
import { DeliveriesDocument, type DeliveryFilter, type DeliveryRowFragment } from '../generated/graphql.js';
import { RedeliveryProgress } from '../recovery/redelivery-progress.js';
import { redeliverSome, type Redelivery } from '../recovery/redelivery.js';
import { useSearch } from '../shell/links.js';
import { useScope } from '../shell/viewer.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Pager } from '../ui/pager.js';
import { type Column, Table } from '../ui/table.js';
import { DELIVERY_COLUMNS } from './delivery-columns.js';
import { BACKSTOP_MS, useLiveUpdates } from './live-updates.js';

interface ListProps {
  title: string;
  filter: DeliveryFilter;
  empty: ReactNode;
  pageSize?: number;
}

/** A live page of deliveries, of which some can be selected and sent again. */
export function DeliveryList({ title, filter, empty, pageSize = 50 }: ListProps): ReactNode {
  const { mayChange } = useScope();
  const [{ after }, change] = useSearch();
  const [isPaused, setPaused] = useState(false);
  const [selection, setSelection] = useState<string[]>([]);
  const [redelivery, setRedelivery] = useState<Redelivery | null>(null);

  // Rows must not move under a selection.
  const isLive = !isPaused && selection.length === 0;
  const query = useRead(
    DeliveriesDocument,
    { filter, after, first: pageSize },
    { refetchInterval: isLive && BACKSTOP_MS, refetchOnWindowFocus: isLive },
  );
  // Without the status, so that a delivery that leaves it is heard of too.
  const isConnected = useLiveUpdates(isLive ? { ...filter, status: null } : null, query.refetch);

  const { nodes: rows, pageInfo } = query.data?.deliveries ?? {};
  const shownIds = rows?.map(({ id }) => id) ?? [];
  if (selection.some((id) => !shownIds.includes(id)))
    setSelection(selection.filter((id) => shownIds.includes(id)));

  const actions =
    selection.length > 0 ? (
      <ActionButton
        label={`Redeliver ${selection.length} selected`}
        className="primary small"
        run={() => redeliverSome(selection)}
        onDone={(started) => {
          setRedelivery(started);
          setSelection([]);
        }}
      />
    ) : (
      <>
        <span className={`swatch round ${isConnected ? 'good' : 'neutral'}`} role="status">
          {isPaused ? 'Paused' : isConnected ? 'Live' : 'Connecting'}
        </span>
        <button type="button" className="small" onClick={() => setPaused(!isPaused)}>
          {isPaused ? 'Resume' : 'Pause'}
        </button>
      </>
    );

  return (
    <>
      {redelivery && <RedeliveryProgress redelivery={redelivery} />}
      <Card flush title={title} actions={actions}>
        <Loaded query={query}>
          {({ deliveries }) => (
            <Table
              label={title}
              rows={deliveries.nodes}
              keyOf={({ id }) => id}
              empty={empty}
              columns={[mayChange && selectionColumn(shownIds, selection, setSelection), ...DELIVERY_COLUMNS]}
            />
          )}
        </Loaded>
        <Pager
          after={after}
          next={pageInfo?.hasNextPage ? pageInfo.endCursor : null}
          labels={['Newest', 'Older']}
          go={(cursor) => change({ after: cursor })}
        />
      </Card>
    </>
  );
}

function selectionColumn(
  all: string[],
  selection: string[],
  select: (ids: string[]) => void,
): Column<DeliveryRowFragment> {
  return {
    title: 'Select',
    kind: 'select',
    header: (
      <input
        type="checkbox"
        aria-label="Select all on this page"
        checked={selection.length === all.length}
        onChange={({ target }) => select(target.checked ? all : [])}
      />
    ),
    cell: ({ id, eventType }) => (
      <input
        type="checkbox"
        aria-label={`Select ${eventType}`}
        checked={selection.includes(id)}
        onChange={({ target }) =>
          select(target.checked ? [...selection, id] : selection.filter((each) => each !== id))
        }
      />
    ),
  };
}
