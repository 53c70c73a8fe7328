import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { request } from '../api/request.js';
import { SelectField } from '../forms/fields.js';
import { EntityByIdDocument, type EntityFragment, EntityPageDocument } from '../generated/graphql.js';
import { useSearch } from '../shell/links.js';
import { SearchField } from '../shell/search-field.js';
import { useTenants } from '../shell/tenants.js';
import { Status } from '../ui/badge.js';
import { Json } from '../ui/code.js';
import { Dialog } from '../ui/dialog.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Pager } from '../ui/pager.js';
import { Table } from '../ui/table.js';
import { RelativeTime } from '../ui/time.js';

interface Lookup {
  tenant: string;
  type?: string;
  id?: string;
  after?: string;
}

async function readEntities({
  tenant,
  type,
  id,
  after,
}: Lookup): Promise<{ rows: EntityFragment[]; next?: string }> {
  if (type && id) {
    const { entities } = await request(EntityByIdDocument, { tenant, type, id });
    return { rows: entities.filter((entity) => entity !== null) };
  }
  const { resync } = await request(EntityPageDocument, { tenant, entityTypes: type ? [type] : null, after });
  return { rows: resync.entities, next: resync.hasMore ? resync.cursor : undefined };
}

export function EntitiesPage(): ReactNode {
  const tenants = useTenants();
  const [{ tenant = tenants?.[0], type, id, after }, change] = useSearch();
  return (
    <Page title="Entities" lead="The latest state of each record: what a receiver gets from a resync.">
      {tenant === undefined ? (
        tenants && (
          <Card flush>
            <Empty icon="box" title="No tenant to browse">
              Entities belong to a tenant. An admin creates one, and grants it to an integration.
            </Empty>
          </Card>
        )
      ) : (
        <>
          <div className="filters">
            <SelectField
              label="Tenant"
              name="tenant"
              value={tenant}
              choices={tenants?.map((code) => [code, code] as const) ?? []}
              onChange={(code) => change({ tenant: code, after: null })}
            />
            <SearchField label="Entity type" name="type" placeholder="Any" />
            <SearchField label="Id" name="id" placeholder={type ? 'Any' : 'Give a type first'} />
          </div>
          <EntityList tenant={tenant} type={type} id={id} after={after} />
        </>
      )}
    </Page>
  );
}

function EntityList(lookup: Lookup): ReactNode {
  const query = useQuery({ queryKey: ['entities', lookup], queryFn: () => readEntities(lookup) });
  const [, change] = useSearch();
  const [opened, setOpened] = useState<EntityFragment | null>(null);
  return (
    <Card flush>
      <Loaded query={query}>
        {({ rows }) => (
          <Table
            label="Entities"
            rows={rows}
            keyOf={({ type, id }) => `${type} ${id}`}
            empty={
              <Empty icon="box" title="No entities here">
                An event that is published with an <code>entity</code> leaves its latest state here. Types and
                ids must match exactly.
              </Empty>
            }
            columns={[
              {
                title: 'Id',
                kind: 'main',
                cell: (entity) => (
                  <button
                    type="button"
                    className="link"
                    aria-haspopup="dialog"
                    onClick={() => setOpened(entity)}
                  >
                    {entity.id}
                  </button>
                ),
              },
              { title: 'Type', kind: 'tight', cell: ({ type }) => type },
              {
                title: 'State',
                cell: ({ deleted, dataJson }) =>
                  deleted ? (
                    <Status of="DELETED" />
                  ) : (
                    <code className="clipped muted">{dataJson?.slice(0, 200)}</code>
                  ),
              },
              { title: 'Version', kind: 'number', cell: ({ version }) => version },
              { title: 'Updated', kind: 'tight', cell: ({ updatedAt }) => <RelativeTime at={updatedAt} /> },
            ]}
          />
        )}
      </Loaded>
      <Pager
        after={lookup.after}
        next={query.data?.next}
        labels={['First page', 'Next']}
        go={(after) => change({ after })}
      />
      {opened && (
        <Dialog title={`${opened.type} ${opened.id}`} onClose={() => setOpened(null)}>
          <Json label={`State at version ${opened.version}`} text={opened.dataJson ?? 'null'} />
        </Dialog>
      )}
    </Card>
  );
}
