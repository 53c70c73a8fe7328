import { type ReactNode, useState } from 'react';
import { mutate, usePages } from '../api/queries.js';
import { type Choice, SelectField, TextField } from '../forms/fields.js';
import { ConfirmButton, FormButton } from '../forms/form-button.js';
import { listOrNull, textOrNull } from '../forms/read-text.js';
import { type ApiKeyKind, CreateKeyDocument, KeysDocument, RevokeKeyDocument } from '../generated/graphql.js';
import { integrationChoices } from '../shell/integration-choices.js';
import { useIntegrationNames, useIntegrations } from '../shell/viewer.js';
import { Chips, Status } from '../ui/badge.js';
import { type Issued, IssuedDialog } from '../ui/dialog.js';
import { wordOf } from '../ui/format.js';
import { Empty } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';

const KINDS: Choice<ApiKeyKind>[] = [
  ['PUBLISHER', 'Publisher: publishes events'],
  ['INTEGRATION', 'Integration: manages its own webhooks'],
  ['ADMIN', 'Admin: everything'],
];

export function KeysTable({ integrationId }: { integrationId: string | null }): ReactNode {
  const pages = usePages(KeysDocument, { integrationId });
  const nameOf = useIntegrationNames();
  return (
    <PagedTable
      label="Keys"
      pages={pages}
      keyOf={({ id }) => id}
      empty={
        <Empty icon="key" title="No keys yet">
          Give each producer a publisher key of its own, so that it can be revoked alone.
        </Empty>
      }
      columns={[
        { title: 'Key', kind: 'main', cell: ({ hint }) => <code>••••{hint}</code> },
        { title: 'Name', cell: ({ name }) => name ?? '–' },
        { title: 'Kind', kind: 'tight', cell: ({ kind }) => wordOf(kind) },
        integrationId === null && {
          title: 'For',
          cell: (key) =>
            key.integrationId ? (
              nameOf(key.integrationId)
            ) : key.tenants ? (
              <Chips names={key.tenants} limit={3} />
            ) : (
              'Every tenant'
            ),
        },
        {
          title: 'Status',
          kind: 'tight',
          cell: ({ revokedAt }) => <Status of={revokedAt ? 'REVOKED' : 'ACTIVE'} />,
        },
        { title: 'Created', kind: 'tight', cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
        {
          title: 'Actions',
          kind: 'actions',
          cell: ({ id, hint, revokedAt }) =>
            !revokedAt && (
              <ConfirmButton
                label="Revoke"
                className="small risky"
                title={`Revoke the key that ends in ${hint}?`}
                run={() => mutate(RevokeKeyDocument, { id })}
              >
                It stops working at once, and so do the portal links that it made.
              </ConfirmButton>
            ),
        },
      ]}
    />
  );
}

export function NewKey({
  integrationId,
  className,
}: {
  integrationId: string | null;
  className: string;
}): ReactNode {
  const integrations = integrationChoices(useIntegrations());
  const [issued, setIssued] = useState<Issued | null>(null);
  const initial: Record<'name' | 'integrationId' | 'tenants', string> & { kind: ApiKeyKind } = {
    name: '',
    kind: integrationId ? 'INTEGRATION' : 'PUBLISHER',
    integrationId: integrationId ?? '',
    tenants: '',
  };
  return (
    <>
      <FormButton
        label="New key"
        className={className}
        title="New key"
        submit="Create"
        initial={initial}
        run={(values) =>
          mutate(CreateKeyDocument, {
            input: {
              kind: values.kind,
              name: textOrNull(values.name),
              integrationId: values.kind === 'INTEGRATION' ? textOrNull(values.integrationId) : null,
              tenants: values.kind === 'PUBLISHER' ? listOrNull(values.tenants) : null,
            },
          })
        }
        onDone={({ apiKey }) =>
          setIssued({ title: 'Your new key', secrets: [{ label: 'API key', value: apiKey! }] })
        }
      >
        {({ values, bind }) => (
          <>
            <TextField label="Name" placeholder="Optional" {...bind('name')} />
            {integrationId === null && <SelectField label="Kind" choices={KINDS} {...bind('kind')} />}
            {integrationId === null && values.kind === 'INTEGRATION' && (
              <SelectField
                label="Integration"
                choices={[['', 'Choose one'], ...integrations]}
                {...bind('integrationId')}
              />
            )}
            {values.kind === 'PUBLISHER' && (
              <TextField
                label="Tenants"
                hint="Codes with commas between them."
                placeholder="Every tenant"
                {...bind('tenants')}
              />
            )}
          </>
        )}
      </FormButton>
      <IssuedDialog issued={issued} onClose={() => setIssued(null)} />
    </>
  );
}
