import type { ReactNode } from 'react';
import { usePages } from '../api/queries.js';
import { SubscriptionsDocument } from '../generated/graphql.js';
import { Link } from '../shell/links.js';
import { useScope } from '../shell/viewer.js';
import { Chips, Status } from '../ui/badge.js';
import { nameOf, withoutQuery } from '../ui/format.js';
import { Card, Page } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';
import { NoSubscriptions } from './no-subscriptions.js';
import { PROFILES } from './profiles.js';

export function SubscriptionsPage(): ReactNode {
  const { integrationId, mayChange } = useScope();
  const pages = usePages(SubscriptionsDocument, { integrationId });
  const create = (
    <Link to="/subscriptions/new" className="button primary">
      New subscription
    </Link>
  );
  return (
    <Page title="Subscriptions" lead="Which events go to which URL." actions={mayChange && create}>
      <Card flush>
        <PagedTable
          label="Subscriptions"
          pages={pages}
          keyOf={({ id }) => id}
          empty={<NoSubscriptions />}
          columns={[
            {
              title: 'Subscription',
              kind: 'main',
              cell: (row) => (
                <>
                  <div>
                    <Link to={`/subscriptions/${row.id}`}>{nameOf(row)}</Link>
                  </div>
                  {row.name && <div className="clipped muted small">{withoutQuery(row.url)}</div>}
                </>
              ),
            },
            { title: 'Status', kind: 'tight', cell: ({ status }) => <Status of={status} /> },
            integrationId === null && { title: 'Integration', cell: ({ integration }) => integration.name },
            { title: 'Event types', cell: ({ eventTypes }) => <Chips names={eventTypes} limit={2} /> },
            { title: 'Profile', kind: 'tight', cell: ({ profile }) => PROFILES[profile].label },
          ]}
        />
      </Card>
    </Page>
  );
}
