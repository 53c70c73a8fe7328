import type { ReactNode } from 'react';
import { useScope } from '../shell/viewer.js';
import { Card, Page } from '../ui/layout.js';
import { KeysTable, NewKey } from './keys.js';

export function KeysPage(): ReactNode {
  const { integrationId } = useScope();
  return (
    <Page
      title="Keys"
      lead="Only a hash of each is stored. The admin key in the gateway’s settings is not listed."
      actions={<NewKey integrationId={integrationId} className="primary" />}
    >
      <Card flush>
        <KeysTable integrationId={integrationId} />
      </Card>
    </Page>
  );
}
