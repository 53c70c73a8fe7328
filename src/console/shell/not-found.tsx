import type { ReactNode } from 'react';
import { Card, Empty, Page } from '../ui/layout.js';
import { Link } from './links.js';

export function NotFound({ what }: { what: string }): ReactNode {
  return (
    <Page title="Not found">
      <Card flush>
        <Empty
          icon="box"
          title={`There is no such ${what}`}
          actions={
            <Link to="/" className="button">
              Go to the overview
            </Link>
          }
        >
          The address may be wrong or out of date, or your key may not see it.
        </Empty>
      </Card>
    </Page>
  );
}
