import type { ReactNode } from 'react';
import { usePages } from '../api/queries.js';
import { AuditLogDocument } from '../generated/graphql.js';
import { useIntegrationNames, useScope } from '../shell/viewer.js';
import { wordOf } from '../ui/format.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';
import { ExactTime } from '../ui/time.js';

export function AuditPage(): ReactNode {
  const pages = usePages(AuditLogDocument, { integrationId: useScope().integrationId });
  const nameOf = useIntegrationNames();
  return (
    <Page title="Audit log" lead="Who changed what, revealed a secret or redelivered. Newest first.">
      <Card flush>
        <PagedTable
          label="Audit log"
          pages={pages}
          keyOf={({ id }) => id}
          empty={
            <Empty icon="list" title="Nothing has been changed yet">
              Each change to a tenant, integration, grant, key or subscription is recorded here.
            </Empty>
          }
          columns={[
            {
              title: 'Action',
              kind: 'main',
              cell: ({ action, detail }) => (
                <>
                  {action}
                  {detail && <p className="muted small">{detail}</p>}
                </>
              ),
            },
            { title: 'Subject', cell: ({ subject }) => <code className="small">{subject}</code> },
            {
              title: 'Integration',
              cell: ({ integrationId }) => (integrationId ? nameOf(integrationId) : '–'),
            },
            {
              title: 'By',
              kind: 'tight',
              cell: ({ actorKind, actorId }) => (
                <>
                  {wordOf(actorKind)}{' '}
                  {actorId && (
                    <code className="muted" title={actorId}>
                      …{actorId.slice(-6)}
                    </code>
                  )}
                </>
              ),
            },
            { title: 'When', kind: 'tight', cell: ({ occurredAt }) => <ExactTime at={occurredAt} /> },
          ]}
        />
      </Card>
    </Page>
  );
}
