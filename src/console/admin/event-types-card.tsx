import { type ReactNode, useState } from 'react';
import { mutate, usePages } from '../api/queries.js';
import { TextField } from '../forms/fields.js';
import { ConfirmButton, FormButton } from '../forms/form-button.js';
import { readJson, textOrNull } from '../forms/read-text.js';
import {
  DeleteEventTypeDocument,
  type EventTypeFragment,
  EventTypesDocument,
  SetEventTypeDocument,
} from '../generated/graphql.js';
import { useScope } from '../shell/viewer.js';
import { Json } from '../ui/code.js';
import { Dialog } from '../ui/dialog.js';
import { Card, Empty } from '../ui/layout.js';
import { PagedTable } from '../ui/table.js';

export function EventTypesCard(): ReactNode {
  const { isAdmin } = useScope();
  const pages = usePages(EventTypesDocument, {});
  const [opened, setOpened] = useState<EventTypeFragment | null>(null);
  return (
    <Card flush title="Event types" actions={isAdmin && <EventTypeButton />}>
      <PagedTable
        label="Event types"
        pages={pages}
        keyOf={({ name }) => name}
        empty={
          <Empty icon="book" title="No event types">
            Types that an admin registers here become the checklist in a subscription’s form.
          </Empty>
        }
        columns={[
          {
            title: 'Name',
            kind: 'main',
            cell: (type) => (
              <button type="button" className="link" aria-haspopup="dialog" onClick={() => setOpened(type)}>
                {type.name}
              </button>
            ),
          },
          { title: 'Group', cell: ({ group }) => group ?? '–' },
          { title: 'Description', cell: ({ description }) => description ?? '–' },
          isAdmin && {
            title: 'Actions',
            kind: 'actions',
            cell: (type) => (
              <>
                <EventTypeButton saved={type} />
                <ConfirmButton
                  label="Delete"
                  className="small risky"
                  title={`Delete ${type.name}?`}
                  run={() => mutate(DeleteEventTypeDocument, { name: type.name })}
                >
                  Subscriptions stay as they are. If the catalogue is strict, events of this type are refused
                  from now on.
                </ConfirmButton>
              </>
            ),
          },
        ]}
      />
      {opened && (
        <Dialog title={opened.name} onClose={() => setOpened(null)}>
          {opened.description && <p>{opened.description}</p>}
          {opened.example !== null && <Json label="Example" text={JSON.stringify(opened.example)} />}
          {opened.schema === null ? (
            <p className="muted">It has no schema, so any data is accepted.</p>
          ) : (
            <Json label="Schema" text={JSON.stringify(opened.schema)} />
          )}
        </Dialog>
      )}
    </Card>
  );
}

function EventTypeButton({ saved }: { saved?: EventTypeFragment }): ReactNode {
  const json = (value: unknown): string => (value == null ? '' : JSON.stringify(value, null, 2));
  return (
    <FormButton
      label={saved ? 'Edit' : 'Add event type'}
      className="small"
      title={saved ? `Edit ${saved.name}` : 'New event type'}
      submit="Save"
      initial={{
        name: saved?.name ?? '',
        group: saved?.group ?? '',
        description: saved?.description ?? '',
        schema: json(saved?.schema),
        example: json(saved?.example),
      }}
      run={({ name, group, description, schema, example }) =>
        mutate(SetEventTypeDocument, {
          input: {
            name: name.trim(),
            group: textOrNull(group),
            description: textOrNull(description),
            schema: readJson(schema, 'schema'),
            example: readJson(example, 'example'),
          },
        })
      }
    >
      {({ bind }) => (
        <>
          {!saved && (
            <TextField
              label="Name"
              hint="A type of the same name is replaced."
              placeholder="invoice.paid"
              {...bind('name')}
            />
          )}
          <TextField label="Group" placeholder="Optional" {...bind('group')} />
          <TextField label="Description" placeholder="Optional" {...bind('description')} />
          <TextField
            label="Schema"
            hint="A JSON Schema that published data must pass."
            rows={4}
            {...bind('schema')}
          />
          <TextField label="Example" hint="Data in JSON." rows={4} {...bind('example')} />
        </>
      )}
    </FormButton>
  );
}
