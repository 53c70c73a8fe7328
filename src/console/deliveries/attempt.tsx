import type { ReactNode } from 'react';
import type { AttemptFragment } from '../generated/graphql.js';
import { Code } from '../ui/code.js';
import { formatMs } from '../ui/format.js';

export function summaryOf({ responseStatus, durationMs }: AttemptFragment): string {
  return `${responseStatus === null ? 'No answer' : `HTTP ${responseStatus}`} in ${formatMs(durationMs)}`;
}

/** The cause of a failure, and what the receiver answered. */
export function AttemptDetails({
  attempt: { error, responseBody },
}: {
  attempt: AttemptFragment;
}): ReactNode {
  return (
    <>
      {error && <p>{error}</p>}
      {responseBody && <Code label="Answer" text={responseBody} />}
    </>
  );
}
