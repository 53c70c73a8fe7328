import type { ReactNode } from 'react';
import { mutate, usePages } from '../api/queries.js';
import { TextField } from '../forms/fields.js';
import { ConfirmButton, FormButton } from '../forms/form-button.js';
import { textOrNull } from '../forms/read-text.js';
import { RowsField } from '../forms/rows-field.js';
import {
  DeleteEntityTypeDocument,
  type EntityTypeFragment,
  EntityTypesDocument,
  SetEntityTypeDocument,
} from '../generated/graphql.js';
import { useScope } from '../shell/viewer.js';
import { Chips } from '../ui/badge.js';
import { Card, Empty } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';

export function EntityTypesCard(): ReactNode {
  const { isAdmin } = useScope();
  const pages = usePages(EntityTypesDocument, {});
  return (
    <Card flush title="Entity types" actions={isAdmin && <EntityTypeButton />}>
      <PagedTable
        label="Entity types"
        pages={pages}
        keyOf={({ name }) => name}
        empty={
          <Empty icon="box" title="No entity types">
            An admin can describe a type here, and point thin notifications at the producer’s own API.
          </Empty>
        }
        columns={[
          { title: 'Name', kind: 'main', cell: ({ name }) => name },
          { title: 'Description', cell: ({ description }) => description ?? '–' },
          {
            title: 'Links',
            cell: ({ linkTemplates }) => (
              <Chips names={linkTemplates.map((each) => `${each.apiVersion}: ${each.template}`)} />
            ),
          },
          isAdmin && {
            title: 'Actions',
            kind: 'actions',
            cell: (type) => (
              <>
                <EntityTypeButton saved={type} />
                <ConfirmButton
                  label="Delete"
                  className="small risky"
                  title={`Delete ${type.name}?`}
                  run={() => mutate(DeleteEntityTypeDocument, { name: type.name })}
                >
                  The type leaves the catalogue. Its entities stay.
                </ConfirmButton>
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

function EntityTypeButton({ saved }: { saved?: EntityTypeFragment }): ReactNode {
  return (
    <FormButton
      label={saved ? 'Edit' : 'Add entity type'}
      className="small"
      title={saved ? `Edit ${saved.name}` : 'New entity type'}
      submit="Save"
      initial={{
        name: saved?.name ?? '',
        description: saved?.description ?? '',
        linkTemplates: saved?.linkTemplates ?? [],
      }}
      run={({ name, description, linkTemplates }) =>
        mutate(SetEntityTypeDocument, {
          input: { name: name.trim(), description: textOrNull(description), linkTemplates },
        })
      }
    >
      {({ bind }) => (
        <>
          {!saved && (
            <TextField
              label="Name"
              hint="A type of the same name is replaced."
              placeholder="invoice"
              {...bind('name')}
            />
          )}
          <TextField label="Description" placeholder="Optional" {...bind('description')} />
          <RowsField
            label="Links"
            hint="A URL with {id}, and optionally {tenant} and {type}. Without one, links point at the gateway."
            noun="link"
            blank={{ apiVersion: 'v1', template: '' }}
            {...bind('linkTemplates')}
          >
            {(row) => (
              <>
                <TextField label="API version" {...row.bind('apiVersion')} />
                <TextField label="URL" {...row.bind('template')} />
              </>
            )}
          </RowsField>
        </>
      )}
    </FormButton>
  );
}
