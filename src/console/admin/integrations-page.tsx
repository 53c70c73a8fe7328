import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { mutate, usePages } from '../api/queries.js';
import { SelectField, TextField } from '../forms/fields.js';
import { FormButton } from '../forms/form-button.js';
import {
  CreateIntegrationDocument,
  type CreateIntegrationMutation,
  IntegrationsDocument,
} from '../generated/graphql.js';
import { Link, useAddress } from '../shell/links.js';
import { Chips, Status } from '../ui/badge.js';
import { IssuedDialog } from '../ui/dialog.js';
import { wordOf } from '../ui/format.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';
import { DEFAULT_STAGE, STAGES } from './stages.js';

export function IntegrationsPage(): ReactNode {
  const pages = usePages(IntegrationsDocument, {});
  return (
    <Page
      title="Integrations"
      lead="The systems that receive webhooks, and what each may see."
      actions={<NewIntegration />}
    >
      <Card flush>
        <PagedTable
          label="Integrations"
          pages={pages}
          keyOf={({ id }) => id}
          empty={
            <Empty icon="grid" title="No integrations yet">
              Create one for each receiving system. It gets a key of its own, and sees only the tenants that
              you grant it.
            </Empty>
          }
          columns={[
            {
              title: 'Name',
              kind: 'main',
              cell: ({ id, name }) => <Link to={`/integrations/${id}`}>{name}</Link>,
            },
            {
              title: 'Tenants',
              cell: ({ grants }) => <Chips names={grants.map(({ tenant }) => tenant)} limit={3} />,
            },
            { title: 'Stage', kind: 'tight', cell: ({ stage }) => wordOf(stage) },
            {
              title: 'Status',
              kind: 'tight',
              cell: ({ revokedAt }) => <Status of={revokedAt ? 'REVOKED' : 'ACTIVE'} />,
            },
            { title: 'Created', kind: 'tight', cell: ({ createdAt }) => <RelativeTime at={createdAt} /> },
          ]}
        />
      </Card>
    </Page>
  );
}

function NewIntegration(): ReactNode {
  const [created, setCreated] = useState<CreateIntegrationMutation['payload'] | null>(null);
  const navigate = useNavigate();
  const address = useAddress();
  return (
    <>
      <FormButton
        label="New integration"
        className="primary"
        title="New integration"
        submit="Create"
        initial={{ name: '', stage: DEFAULT_STAGE }}
        run={({ name, stage }) =>
          mutate(CreateIntegrationDocument, { input: { name: name.trim(), stage, grants: [] } })
        }
        onDone={(payload) => setCreated(payload)}
      >
        {({ bind }) => (
          <>
            <TextField label="Name" {...bind('name')} />
            <SelectField
              label="Stage"
              hint="It can be granted only tenants of this stage, for good."
              choices={STAGES}
              {...bind('stage')}
            />
          </>
        )}
      </FormButton>
      <IssuedDialog
        issued={
          created && {
            title: 'The integration’s first key',
            secrets: [{ label: 'API key', value: created.apiKey! }],
          }
        }
        onClose={() => void navigate(address(`/integrations/${created!.integration!.id}`))}
      />
    </>
  );
}
