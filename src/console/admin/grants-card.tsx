import type { ReactNode } from 'react';
import { mutate, useAll } from '../api/queries.js';
import { SelectField, TextField } from '../forms/fields.js';
import { ConfirmButton, FormButton } from '../forms/form-button.js';
import { readList } from '../forms/read-text.js';
import {
  type GrantFragment,
  type IntegrationFragment,
  RevokeGrantDocument,
  SetGrantDocument,
  TenantChoicesDocument,
} from '../generated/graphql.js';
import { Chips } from '../ui/badge.js';
import { Card, Empty } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { fromLocalInput, RelativeTime, toLocalInput } from '../ui/time.js';

/** Where the gateway publishes notices about itself. It can be granted at every stage. */
const BUILT_IN_TENANT = '_hookwell';

export function GrantsCard({ integration }: { integration: IntegrationFragment }): ReactNode {
  const { id: integrationId, grants, revokedAt } = integration;
  return (
    <Card flush title="Grants" actions={!revokedAt && <GrantButton integration={integration} />}>
      <Table
        label="Grants"
        rows={grants}
        keyOf={({ tenant }) => tenant}
        empty={
          <Empty icon="building" title="No grants">
            Without a grant on a tenant, this integration gets no events and can read nothing.
          </Empty>
        }
        columns={[
          { title: 'Tenant', kind: 'main', cell: ({ tenant }) => tenant },
          { title: 'Event types', cell: ({ eventTypes }) => <Chips names={eventTypes} /> },
          { title: 'Entity types', cell: ({ entityTypes }) => <Chips names={entityTypes} /> },
          {
            title: 'Expiry',
            kind: 'tight',
            cell: ({ expiresAt }) => (expiresAt ? <RelativeTime at={expiresAt} /> : 'Never'),
          },
          {
            title: 'Actions',
            kind: 'actions',
            cell: (grant) => (
              <>
                <GrantButton integration={integration} grant={grant} />
                <ConfirmButton
                  label="Revoke"
                  className="small risky"
                  title={`Revoke the grant on ${grant.tenant}?`}
                  run={() => mutate(RevokeGrantDocument, { integrationId, tenant: grant.tenant })}
                >
                  The tenant’s events stop flowing to this integration, and its waiting deliveries are
                  cancelled.
                </ConfirmButton>
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

function GrantButton({
  integration,
  grant,
}: {
  integration: IntegrationFragment;
  grant?: GrantFragment;
}): ReactNode {
  const tenants = useAll(TenantChoicesDocument, {}).data ?? [];
  const grantable = tenants
    .filter(({ stage, revokedAt }) => stage === integration.stage && revokedAt === null)
    .map(({ code }) => code)
    .concat(BUILT_IN_TENANT)
    .filter((code) => !integration.grants.some(({ tenant }) => tenant === code));
  return (
    <FormButton
      label={grant ? 'Edit' : 'Add grant'}
      className="small"
      title={grant ? `The grant on ${grant.tenant}` : 'New grant'}
      submit="Save"
      initial={{
        tenant: grant?.tenant ?? '',
        eventTypes: grant?.eventTypes.join(', ') ?? '*',
        entityTypes: grant?.entityTypes.join(', ') ?? '*',
        expiresAt: toLocalInput(grant?.expiresAt),
      }}
      run={({ tenant, eventTypes, entityTypes, expiresAt }) =>
        mutate(SetGrantDocument, {
          integrationId: integration.id,
          input: {
            tenant,
            eventTypes: readList(eventTypes),
            entityTypes: readList(entityTypes),
            expiresAt: fromLocalInput(expiresAt),
          },
        })
      }
    >
      {({ bind }) => (
        <>
          {!grant && (
            <SelectField
              label="Tenant"
              hint={`Those at the integration’s stage. ${BUILT_IN_TENANT} has the gateway’s own events.`}
              choices={[['', 'Choose one'], ...grantable.map((code) => [code, code] as const)]}
              {...bind('tenant')}
            />
          )}
          <TextField
            label="Event types"
            hint="Names or patterns, such as invoice.paid, invoice.* or *."
            {...bind('eventTypes')}
          />
          <TextField
            label="Entity types"
            hint="An event with an entity needs that type granted too."
            {...bind('entityTypes')}
          />
          <TextField
            label="Expires"
            hint="Leave it empty for never."
            type="datetime-local"
            {...bind('expiresAt')}
          />
        </>
      )}
    </FormButton>
  );
}
