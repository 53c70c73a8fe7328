import type { ReactNode } from 'react';
import { useAll } from '../api/queries.js';
import { type Choice, SelectField } from '../forms/fields.js';
import { type DeliveryStatus, SubscriptionChoicesDocument } from '../generated/graphql.js';
import { Link, useSearch } from '../shell/links.js';
import { SearchField } from '../shell/search-field.js';
import { useTenants } from '../shell/tenants.js';
import { useScope } from '../shell/viewer.js';
import { nameOf, wordOf } from '../ui/format.js';
import { Empty, Page } from '../ui/layout.js';
import { fromLocalInput, toLocalInput } from '../ui/time.js';
import { DeliveryList } from './delivery-list.js';

const STATUSES: DeliveryStatus[] = ['PENDING', 'RETRYING', 'SUCCEEDED', 'FAILED', 'DISCARDED', 'CANCELLED'];
// The address holds UTC, so that a link means the same in every time zone.
const LOCAL_TIME = { toField: toLocalInput, toAddress: fromLocalInput };

export function DeliveriesPage(): ReactNode {
  const { integrationId } = useScope();
  const [search, change] = useSearch();
  const subscriptions = useAll(SubscriptionChoicesDocument, { integrationId }).data ?? [];
  const tenants = useTenants() ?? [];
  const narrowing = {
    status: search.status?.split(',') as DeliveryStatus[] | undefined,
    webhookSubscriptionId: search.subscription,
    tenant: search.tenant,
    eventType: search.type,
    eventId: search.event,
    since: search.since,
    until: search.until,
  };
  const isNarrowed = Object.values(narrowing).some(Boolean);

  const select = (label: string, name: string, choices: Choice<string>[]): ReactNode => (
    <SelectField
      label={label}
      name={name}
      value={search[name] ?? ''}
      choices={[['', 'Any'], ...choices]}
      onChange={(value) => change({ [name]: value, after: null })}
    />
  );
  const clear = (
    <Link to="/deliveries" className="button">
      Clear filters
    </Link>
  );

  return (
    <Page title="Deliveries" actions={isNarrowed && clear}>
      <div className="filters" role="search" aria-label="Filters">
        {select(
          'Status',
          'status',
          STATUSES.map((status) => [status, wordOf(status)]),
        )}
        {select(
          'Subscription',
          'subscription',
          subscriptions.map((each) => [each.id, nameOf(each)]),
        )}
        {select(
          'Tenant',
          'tenant',
          tenants.map((code) => [code, code]),
        )}
        <SearchField label="Event type" name="type" placeholder="Any" />
        <SearchField label="Event id" name="event" placeholder="Any" />
        <SearchField label="From" name="since" type="datetime-local" convert={LOCAL_TIME} />
        <SearchField label="Before" name="until" type="datetime-local" convert={LOCAL_TIME} />
      </div>
      <DeliveryList
        title="Newest first"
        filter={{ integrationId, ...narrowing }}
        empty={
          isNarrowed ? (
            <Empty icon="send" title="No delivery matches">
              Event types and ids must match exactly. Clear a filter to see more.
            </Empty>
          ) : (
            <Empty icon="send" title="No deliveries yet">
              Publish an event that one of your <Link to="/subscriptions">subscriptions</Link> takes, and it
              appears here at once.
            </Empty>
          )
        }
      />
    </Page>
  );
}
