import type { ReactNode } from 'react';
import type { SubscriptionFragment } from '../generated/graphql.js';
import { Chips } from '../ui/badge.js';
import { counted, formatSeconds, wordOf } from '../ui/format.js';
import { Card, Facts } from '../ui/layout.js';
import { ExactTime } from '../ui/time.js';
import { conditionsOf, TESTS } from './conditions.js';
import { PROFILES } from './profiles.js';

/** Null if none applies. */
function listed(phrases: (string | false | 0 | null)[]): string | null {
  return phrases.filter(Boolean).join(', ') || null;
}

function ladderOf(delays: number[]): string {
  if (delays.length === 0) return 'None';
  if (delays.length <= 10) return `After ${delays.map((delay) => formatSeconds(delay)).join(', ')}`;
  return `${delays.length}, over ${formatSeconds(delays.reduce((sum, delay) => sum + delay))}`;
}

export function SettingsCard({ subscription: saved }: { subscription: SubscriptionFragment }): ReactNode {
  const { authentication: has, filter, maxConcurrency, rateLimitPerSecond, coalesceSeconds } = saved;
  const conditions = conditionsOf(filter).map(({ path, test, value }) => `${path} ${TESTS[test]} ${value}`);
  return (
    <Card title="Settings">
      <Facts
        facts={{
          URL: (
            <code>
              {saved.method} {saved.url}
            </code>
          ),
          Integration: saved.integration.name,
          'Event types': <Chips names={saved.eventTypes} />,
          Tenants: saved.tenants ? <Chips names={saved.tenants} /> : 'Every granted tenant',
          Conditions: conditions.length > 0 && conditions.map((text, index) => <p key={index}>{text}</p>),
          'On changes to': filter?.changedAttributes && <Chips names={filter.changedAttributes} />,
          Profile: PROFILES[saved.profile].label,
          Payload: wordOf(saved.payloadMode),
          'API version': saved.apiVersion,
          Headers: has.headerNames.length > 0 && <Chips names={has.headerNames} />,
          Authentication: listed([
            has.oauth1 && 'OAuth 1.0',
            has.oauth2 && 'OAuth 2.0',
            has.clientCertificate && 'mutual TLS',
            has.privateCa && 'private CA',
          ]),
          Timeout: formatSeconds(saved.timeoutSeconds),
          Retries: ladderOf(saved.retryDelaysSeconds),
          Limits: listed([
            maxConcurrency && `${counted(maxConcurrency, 'call')} at once`,
            rateLimitPerSecond && `${counted(rateLimitPerSecond, 'call')} a second`,
          ]),
          Options: listed([
            saved.ordered && 'ordered',
            saved.circuitBreaker && 'circuit breaker',
            saved.skipOwnChanges && 'skips own changes',
            saved.challenge && 'challenges a new URL',
            coalesceSeconds && `coalesces over ${formatSeconds(coalesceSeconds)}`,
          ]),
          Created: <ExactTime at={saved.createdAt} />,
          Id: <code>{saved.id}</code>,
        }}
      />
    </Card>
  );
}
