import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { StatisticsDocument, type StatisticsQuery } from '../generated/graphql.js';
import { FailedStoreFigure } from '../recovery/failed-store-figure.js';
import { useFailedStores } from '../recovery/failed-stores.js';
import { Link, useSearch } from '../shell/links.js';
import { useScope } from '../shell/viewer.js';
import { counted, formatCount, formatMs } from '../ui/format.js';
import { Card, Figure, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Alerts } from './alerts.js';
import { BarChart, type Series } from './bar-chart.js';
import { NextStep } from './next-step.js';

const SPANS = [
  { name: '1h', label: '1 hour', seconds: 3600, intervalSeconds: 60 },
  { name: '24h', label: '24 hours', seconds: 86_400, intervalSeconds: 1800 },
  { name: '7d', label: '7 days', seconds: 604_800, intervalSeconds: 10_800 },
] as const;

/** Where the gateway stops counting what waits. */
const COUNT_LIMIT = 100_000;

const OUTCOMES: Series[] = [
  { label: 'Succeeded', tone: 'good', valueOf: ({ succeeded }) => succeeded },
  {
    label: 'To be retried',
    tone: 'warning',
    valueOf: ({ failedAttempts, failed }) => failedAttempts - failed,
  },
  { label: 'Failed', tone: 'bad', valueOf: ({ failed }) => failed },
];
const LATENCY: Series[] = [
  { label: 'Average', tone: 'info', valueOf: (each) => each.averageDurationMs ?? 0 },
];

export function OverviewPage(): ReactNode {
  const { integrationId } = useScope();
  const [search, change] = useSearch();
  const span = SPANS.find(({ name }) => name === search.span) ?? SPANS[1];
  const statistics = useQuery({
    queryKey: ['statistics', integrationId, span.name],
    queryFn: () => {
      const since = new Date(Date.now() - span.seconds * 1000).toISOString();
      return request(StatisticsDocument, { integrationId, since, intervalSeconds: span.intervalSeconds });
    },
    refetchInterval: 5000,
  });

  return (
    <Page
      title="Overview"
      actions={
        <div className="segments" role="group" aria-label="Time span">
          {SPANS.map(({ name, label }) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === span.name}
              onClick={() => change({ span: name })}
            >
              {label}
            </button>
          ))}
        </div>
      }
    >
      <Alerts />
      <Loaded query={statistics}>{({ deliveryStatistics }) => <Figures {...deliveryStatistics} />}</Loaded>
    </Page>
  );
}

function Figures({
  total,
  intervals,
  pendingCount,
  retryingCount,
}: StatisticsQuery['deliveryStatistics']): ReactNode {
  const stores = useFailedStores();
  const attempts = total.succeeded + total.failedAttempts;
  const waiting = (count: number): string => formatCount(count) + (count >= COUNT_LIMIT ? '+' : '');
  // Rounded down: 100% means that nothing failed.
  const rate = `${Math.floor((total.succeeded * 1000) / attempts) / 10}%`;
  return (
    <>
      <div className="figures">
        <Figure label="Success rate" value={attempts === 0 ? '–' : rate}>
          {formatCount(total.succeeded)} of {counted(attempts, 'attempt')}
        </Figure>
        <Figure label="Average latency" value={attempts === 0 ? '–' : formatMs(total.averageDurationMs!)}>
          {attempts === 0 ? 'No calls' : `Slowest ${formatMs(total.maxDurationMs)}`}
        </Figure>
        <Figure
          label="On the retry ladder"
          value={
            <Link to="/deliveries" search={{ status: 'RETRYING' }}>
              {waiting(retryingCount)}
            </Link>
          }
        >
          {waiting(pendingCount)} waiting for a first attempt
        </Figure>
        <FailedStoreFigure {...stores} />
      </div>
      {attempts === 0 ? (
        <Card flush>
          <NextStep />
        </Card>
      ) : (
        <>
          <BarChart
            title="Delivery attempts by outcome"
            intervals={intervals}
            series={OUTCOMES}
            format={formatCount}
          />
          <BarChart
            title="Receivers’ latency"
            intervals={intervals}
            series={LATENCY}
            format={formatMs}
            isLow
          />
        </>
      )}
    </>
  );
}
