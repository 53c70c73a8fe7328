import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { counted, formatCount } from '../ui/format.js';
import { Banner } from '../ui/layout.js';
import type { Redelivery } from './redelivery.js';

export function RedeliveryProgress({ redelivery }: { redelivery: Redelivery }): ReactNode {
  const { startedAt, count, skipped, measure } = redelivery;
  const { data, error } = useQuery({
    queryKey: ['redelivery', startedAt],
    queryFn: measure,
    refetchInterval: 1000,
    enabled: ({ state }) => state.data?.remaining !== 0,
  });
  const deliveries = counted(count, 'delivery', 'deliveries');
  const done = count - (data?.remaining ?? count);
  const notes = skipped.map((message) => <p key={message}>Skipped: {message}</p>);

  if (count === 0) return <Banner tone="neutral" title="There was nothing to redeliver" />;
  if (data?.remaining === 0) {
    return (
      <Banner
        tone={data.hasFailures || skipped.length > 0 ? 'warning' : 'good'}
        title={`Sent ${deliveries} again`}
      >
        <p>{data.outcome}</p>
        {notes}
      </Banner>
    );
  }
  return (
    <Banner tone="info" title={`Redelivering ${deliveries}`}>
      <progress aria-label="Redelivery" value={done} max={count} />
      <p>{error?.message ?? `${formatCount(done)} tried so far. It goes on if you leave this page.`}</p>
      {notes}
    </Banner>
  );
}
