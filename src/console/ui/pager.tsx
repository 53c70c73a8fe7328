import type { ReactNode } from 'react';

interface PagerProps {
  /** The cursors of this page and of the next. */
  after: string | undefined;
  next: string | null | undefined;
  labels: [first: string, next: string];
  go: (after: string | null) => void;
}

export function Pager({ after, next, labels, go }: PagerProps): ReactNode {
  if (!after && !next) return null;
  return (
    <div className="table-foot">
      <button type="button" disabled={!after} onClick={() => go(null)}>
        {labels[0]}
      </button>
      <button type="button" disabled={!next} onClick={() => go(next!)}>
        {labels[1]}
      </button>
    </div>
  );
}
