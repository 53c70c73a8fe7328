import { type ReactNode, useState } from 'react';
import { useAll, usePages } from '../api/queries.js';
import { PromotionsDocument } from '../generated/graphql.js';
import { useScope } from '../shell/viewer.js';
import { Status } from '../ui/badge.js';
import { type Issued, IssuedDialog } from '../ui/dialog.js';
import { wordOf } from '../ui/format.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { PagedTable } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';
import { PromotionCard } from './promotion-card.js';

export function PromotionsPage(): ReactNode {
  const { integrationId } = useScope();
  const pending = useAll(PromotionsDocument, { integrationId, status: 'PENDING' });
  const history = usePages(PromotionsDocument, { integrationId });
  // Held here, because an approved promotion's card goes away.
  const [issued, setIssued] = useState<Issued | null>(null);
  return (
    <Page
      title="Promotions"
      lead="Requests to take an integration’s grants and subscriptions to the next stage."
    >
      <Loaded query={pending}>
        {(promotions) =>
          promotions.map((each) => <PromotionCard key={each.id} promotion={each} onIssued={setIssued} />)
        }
      </Loaded>
      <Card flush title="All requests">
        <PagedTable
          label="Promotions"
          pages={history}
          keyOf={({ id }) => id}
          empty={
            <Empty icon="up" title="No promotions yet">
              An integration in development or staging asks with <code>promotionRequest</code>. You then see
              here what would change, and decide.
            </Empty>
          }
          columns={[
            { title: 'Integration', kind: 'main', cell: ({ integration }) => integration.name },
            { title: 'To', kind: 'tight', cell: ({ toStage }) => wordOf(toStage) },
            { title: 'Status', kind: 'tight', cell: ({ status }) => <Status of={status} /> },
            { title: 'Decision note', cell: ({ decisionNote }) => decisionNote ?? '–' },
            {
              title: 'Requested',
              kind: 'tight',
              cell: ({ requestedAt }) => <RelativeTime at={requestedAt} />,
            },
          ]}
        />
      </Card>
      <IssuedDialog issued={issued} onClose={() => setIssued(null)} />
    </Page>
  );
}
