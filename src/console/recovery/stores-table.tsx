import type { ReactNode } from 'react';
import { Link } from '../shell/links.js';
import { formatCount } from '../ui/format.js';
import { Card } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';
import { MAX_STORES, type Store } from './failed-stores.js';

interface StoresProps {
  stores: Store[];
  isPartial: boolean;
  action: (store: Store) => ReactNode;
}

/** The integrations that have something to recover, fullest first. */
export function StoresTable({ stores, isPartial, action }: StoresProps): ReactNode {
  const rows = stores
    .filter((store) => store.count > 0 || store.tenantsRequiringResync.length > 0)
    .sort((one, other) => other.count - one.count);
  if (rows.length === 0 && !isPartial) return null;
  const limit = (
    <span className="muted">Among the first {MAX_STORES}. Choose any other under “Showing”.</span>
  );
  return (
    <Card flush title="By integration" actions={isPartial && limit}>
      <Table
        label="Failed stores"
        rows={rows}
        keyOf={({ integration }) => integration.id}
        columns={[
          {
            title: 'Integration',
            kind: 'main',
            cell: ({ integration }) => (
              <Link to="/recovery" search={{ integration: integration.id }}>
                {integration.name}
              </Link>
            ),
          },
          { title: 'Failed', kind: 'number', cell: ({ count }) => formatCount(count) },
          {
            title: 'Oldest expires',
            cell: ({ oldestRetainedUntil: at }) => (at ? <RelativeTime at={at} /> : '–'),
          },
          { title: 'Needs a resync of', cell: (store) => store.tenantsRequiringResync.join(', ') || '–' },
          { title: 'Actions', kind: 'actions', cell: (store) => store.count > 0 && action(store) },
        ]}
      />
    </Card>
  );
}
