import type { ReactNode } from 'react';
import type { DeliveryRowFragment } from '../generated/graphql.js';
import { Link } from '../shell/links.js';
import { Status } from '../ui/badge.js';
import { formatMs, nameOf } from '../ui/format.js';
import type { Column } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';

export const DELIVERY_COLUMNS: Column<DeliveryRowFragment>[] = [
  {
    title: 'Event',
    kind: 'main',
    cell: ({ id, eventType }) => <Link to={`/deliveries/${id}`}>{eventType}</Link>,
  },
  { title: 'Status', kind: 'tight', cell: ({ status }) => <Status of={status} /> },
  { title: 'Tenant', cell: ({ tenant }) => <span className="clipped">{tenant}</span> },
  {
    title: 'Subscription',
    cell: (row) => <span className="clipped">{nameOf(row.webhookSubscription)}</span>,
  },
  { title: 'Last answer', cell: (row) => <LastAnswer {...row} /> },
  { title: 'Attempts', kind: 'number', cell: ({ attemptCount }) => attemptCount },
  { title: 'Published', kind: 'tight', cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
];

function LastAnswer({ attempts: [last], statusReason, nextAttemptAt }: DeliveryRowFragment): ReactNode {
  if (!last) {
    return (
      <span className="muted" title={statusReason ?? undefined}>
        {statusReason ? 'Never sent' : '–'}
      </span>
    );
  }
  return (
    <span className="clipped" title={last.error ?? undefined}>
      {last.responseStatus ?? last.error}{' '}
      <span className="muted">
        ·{' '}
        {nextAttemptAt ? (
          <>
            retry <RelativeTime at={nextAttemptAt} />
          </>
        ) : (
          formatMs(last.durationMs)
        )}
      </span>
    </span>
  );
}
