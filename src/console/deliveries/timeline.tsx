import type { ReactNode } from 'react';
import type { DeliveryDetailFragment } from '../generated/graphql.js';
import type { Tone } from '../ui/badge.js';
import { wordOf } from '../ui/format.js';
import { ExactTime, RelativeTime } from '../ui/time.js';
import { AttemptDetails, summaryOf } from './attempt.js';

/** Newest first, from what happens next down to the publish. */
export function Timeline({ delivery }: { delivery: DeliveryDetailFragment }): ReactNode {
  const { status, statusReason, nextAttemptAt, retainedUntil, attempts, attemptCount, createdAt } = delivery;
  return (
    <ol className="timeline" aria-label="Timeline">
      {nextAttemptAt && (
        <Step tone="info" title={attemptCount === 0 ? 'First attempt' : 'Next retry'} at={nextAttemptAt}>
          <p>
            Due <RelativeTime at={nextAttemptAt} />.
          </p>
        </Step>
      )}
      {status === 'PENDING' && !nextAttemptAt && <Step tone="info" title="Queued for an attempt" />}
      {statusReason && (
        <Step tone="neutral" title={status === 'FAILED' ? 'In the failed store' : wordOf(status)}>
          <p>{statusReason}</p>
          {retainedUntil && (
            <p className="muted">
              Unless it is redelivered, it is discarded <RelativeTime at={retainedUntil} />.
            </p>
          )}
        </Step>
      )}
      {attempts.toReversed().map((attempt) => (
        <Step
          key={attempt.number}
          tone={attempt.succeeded ? 'good' : 'bad'}
          title={`Attempt ${attempt.number} ${attempt.succeeded ? 'succeeded' : 'failed'}`}
          at={attempt.startedAt}
        >
          <p className="muted">{summaryOf(attempt)}</p>
          <AttemptDetails attempt={attempt} />
        </Step>
      ))}
      {attemptCount > attempts.length && (
        <Step tone="neutral" title={`${attemptCount - attempts.length} earlier attempts`} />
      )}
      <Step tone="neutral" title="Published" at={createdAt} />
    </ol>
  );
}

function Step({
  tone,
  title,
  at,
  children,
}: {
  tone: Tone;
  title: string;
  at?: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <li className={`stack tight ${tone}`}>
      <div className="row spread">
        <strong>{title}</strong>
        <span className="muted small">{at && <ExactTime at={at} />}</span>
      </div>
      {children}
    </li>
  );
}
