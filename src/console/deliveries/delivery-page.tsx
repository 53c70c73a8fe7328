import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { mutate, useRead } from '../api/queries.js';
import { ActionButton } from '../forms/action-button.js';
import { type DeliveryDetailFragment, DeliveryDocument, RedeliverDocument } from '../generated/graphql.js';
import { Link } from '../shell/links.js';
import { NotFound } from '../shell/not-found.js';
import { useScope } from '../shell/viewer.js';
import { Status } from '../ui/badge.js';
import { Code, Json } from '../ui/code.js';
import { nameOf, wordOf } from '../ui/format.js';
import { Card, Facts, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { BACKSTOP_MS, useLiveUpdates } from './live-updates.js';
import { Timeline } from './timeline.js';

export function DeliveryPage(): ReactNode {
  const query = useRead(DeliveryDocument, { id: useParams().id! }, { refetchInterval: BACKSTOP_MS });
  const eventId = query.data?.delivery?.event?.id;
  useLiveUpdates(eventId ? { eventId } : null, query.refetch);
  return (
    <Loaded query={query}>
      {({ delivery }) => (delivery ? <Details delivery={delivery} /> : <NotFound what="delivery" />)}
    </Loaded>
  );
}

function Details({ delivery }: { delivery: DeliveryDetailFragment }): ReactNode {
  const { id, status, event, request, webhookSubscription: subscription } = delivery;
  const canRedeliver = useScope().mayChange && ['RETRYING', 'SUCCEEDED', 'FAILED'].includes(status);
  const entity = event?.entity;
  return (
    <Page
      title={delivery.eventType}
      parent={<Link to="/deliveries">Deliveries</Link>}
      badge={<Status of={status} />}
      actions={
        canRedeliver && (
          <ActionButton
            label={status === 'RETRYING' ? 'Retry now' : 'Redeliver'}
            className={status === 'SUCCEEDED' ? undefined : 'primary'}
            run={() => mutate(RedeliverDocument, { input: { deliveryIds: [id] } })}
          />
        )
      }
    >
      <div className="columns">
        <div className="stack">
          <Card title="Attempts">
            <Timeline delivery={delivery} />
          </Card>
          <Card title="Details">
            <Facts
              facts={{
                Subscription: <Link to={`/subscriptions/${subscription.id}`}>{nameOf(subscription)}</Link>,
                Integration: subscription.integration.name,
                Tenant: delivery.tenant,
                Entity: entity && (
                  <>
                    <Link
                      to="/entities"
                      search={{ tenant: delivery.tenant, type: entity.type, id: entity.id }}
                    >
                      {entity.type} {entity.id}
                    </Link>{' '}
                    <span className="muted">· {wordOf(entity.change)}</span>
                  </>
                ),
                'Event id': event && <code>{event.id}</code>,
                'Delivery id': <code>{id}</code>,
              }}
            />
          </Card>
        </div>
        <Card title="Request">
          {request ? (
            <>
              <Code
                label="Headers"
                text={[
                  `${request.method} ${request.url}`,
                  ...request.headers.map(({ name, value }) => `${name}: ${value}`),
                ].join('\n')}
              />
              <Json label="Body" text={request.body} />
              <p className="muted small">
                Rebuilt from the subscription’s present settings, with secrets masked.
              </p>
              {event?.dataJson && (
                <details>
                  <summary>The event’s data, as published</summary>
                  <Json label="Data" text={event.dataJson} />
                </details>
              )}
            </>
          ) : (
            <p className="muted">The event is no longer kept, or your grant no longer covers it.</p>
          )}
        </Card>
      </div>
    </Page>
  );
}
