import type { ReactNode } from 'react';
import { mutate, usePages } from '../api/queries.js';
import { ActionButton } from '../forms/action-button.js';
import { SelectField, TextField } from '../forms/fields.js';
import { ConfirmButton, FormButton } from '../forms/form-button.js';
import { textOrNull } from '../forms/read-text.js';
import {
  CreateTenantDocument,
  RestoreTenantDocument,
  RevokeTenantDocument,
  TenantsDocument,
  type TenantsQuery,
  UpdateTenantDocument,
} from '../generated/graphql.js';
import { Status } from '../ui/badge.js';
import { wordOf } from '../ui/format.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';
import { DEFAULT_STAGE, STAGES } from './stages.js';

export function TenantsPage(): ReactNode {
  const pages = usePages(TenantsDocument, {});
  return (
    <Page title="Tenants" lead="The customer environments in which events happen." actions={<NewTenant />}>
      <Card flush>
        <PagedTable
          label="Tenants"
          pages={pages}
          keyOf={({ code }) => code}
          empty={
            <Empty icon="building" title="No tenants yet">
              Every event is published in a tenant. Create one, then grant it to an integration.
            </Empty>
          }
          columns={[
            { title: 'Code', kind: 'main', cell: ({ code }) => code },
            { title: 'Name', cell: ({ name }) => name ?? '–' },
            { title: 'Stage', kind: 'tight', cell: ({ stage }) => wordOf(stage) },
            {
              title: 'Status',
              kind: 'tight',
              cell: ({ revokedAt }) => <Status of={revokedAt ? 'REVOKED' : 'ACTIVE'} />,
            },
            { title: 'Created', kind: 'tight', cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
            { title: 'Actions', kind: 'actions', cell: (tenant) => <TenantActions {...tenant} /> },
          ]}
        />
      </Card>
    </Page>
  );
}

function NewTenant(): ReactNode {
  return (
    <FormButton
      label="New tenant"
      className="primary"
      title="New tenant"
      submit="Create"
      initial={{ code: '', name: '', stage: DEFAULT_STAGE }}
      run={({ code, name, stage }) =>
        mutate(CreateTenantDocument, { input: { code: code.trim(), name: textOrNull(name), stage } })
      }
    >
      {({ bind }) => (
        <>
          <TextField label="Code" hint="Its name in events and grants. Case matters." {...bind('code')} />
          <TextField label="Name" placeholder="Optional" {...bind('name')} />
          <SelectField label="Stage" hint="It cannot be changed later." choices={STAGES} {...bind('stage')} />
        </>
      )}
    </FormButton>
  );
}

function TenantActions({ code, name, revokedAt }: TenantsQuery['page']['nodes'][number]): ReactNode {
  return (
    <>
      <FormButton
        label="Rename"
        className="small"
        title={`Rename ${code}`}
        submit="Save"
        initial={{ name: name ?? '' }}
        run={(values) => mutate(UpdateTenantDocument, { code, input: { name: textOrNull(values.name) } })}
      >
        {({ bind }) => <TextField label="Name" {...bind('name')} />}
      </FormButton>
      {revokedAt ? (
        <ActionButton label="Restore" className="small" run={() => mutate(RestoreTenantDocument, { code })} />
      ) : (
        <ConfirmButton
          label="Revoke"
          className="small risky"
          title={`Revoke ${code}?`}
          run={() => mutate(RevokeTenantDocument, { code })}
        >
          New events are refused, and every grant on the tenant ends. Its data stays. Restoring it does not
          bring the grants back.
        </ConfirmButton>
      )}
    </>
  );
}
