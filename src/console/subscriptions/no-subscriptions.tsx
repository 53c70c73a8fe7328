import type { ReactNode } from 'react';
import { Link } from '../shell/links.js';
import { useScope } from '../shell/viewer.js';
import { Empty } from '../ui/layout.js';

export function NoSubscriptions(): ReactNode {
  const create = (
    <Link to="/subscriptions/new" className="button primary">
      Create a subscription
    </Link>
  );
  return (
    <Empty icon="plug" title="No subscriptions yet" actions={useScope().mayChange && create}>
      A subscription sends the event types that you choose to your URL, signed and with retries.
    </Empty>
  );
}
