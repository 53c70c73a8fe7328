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
  {
    title: 'Last answer',
    cell: ({ attempts: [last] }) =>
      last ? (
        <span className="clipped" title={last.error ?? undefined}>
          {last.responseStatus ?? last.error} <span className="muted">· {formatMs(last.durationMs)}</span>
        </span>
      ) : (
        '–'
      ),
  },
  { title: 'Attempts', kind: 'number', cell: ({ attemptCount }) => attemptCount },
  { title: 'Published', kind: 'tight', cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
];
