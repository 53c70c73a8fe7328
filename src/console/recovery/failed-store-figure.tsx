import type { ReactNode } from 'react';
import { Link } from '../shell/links.js';
import { formatCount } from '../ui/format.js';
import { Figure } from '../ui/layout.js';
import { RelativeTime } from '../ui/time.js';
import { MAX_STORES, type Store, type Stores } from './failed-stores.js';

export function FailedStoreFigure({ data: stores, error, isPartial }: Stores): ReactNode {
  if (!stores) {
    return (
      <Figure label="In the failed store" value="–">
        {error?.message}
      </Figure>
    );
  }
  const total = stores.reduce((sum, { count }) => sum + count, 0);
  const [fullest] = stores.toSorted((one, other) => other.count - one.count);
  const [expiry] = stores.flatMap((store) => store.oldestRetainedUntil ?? []).sort();
  return (
    <Figure label="In the failed store" value={<Link to="/recovery">{formatCount(total)}</Link>}>
      {fullest && <Fullness store={fullest} prefix={stores.length > 1 ? 'Fullest: ' : ''} />}
      {expiry && (
        <p>
          Oldest expires <RelativeTime at={expiry} />
        </p>
      )}
      {isPartial && <p>Of the first {MAX_STORES} integrations</p>}
    </Figure>
  );
}

export function Fullness({
  store: { count, capacity },
  prefix,
}: {
  store: Store;
  prefix?: string;
}): ReactNode {
  const percent = Math.floor((count / capacity) * 100);
  return (
    <>
      <progress
        className={percent >= 80 ? 'bad' : 'info'}
        aria-label="Share of the capacity"
        value={count}
        max={capacity}
      />
      <p>
        {prefix}
        {count > 0 && percent === 0 ? '<1' : percent}% of {formatCount(capacity)}
      </p>
    </>
  );
}
