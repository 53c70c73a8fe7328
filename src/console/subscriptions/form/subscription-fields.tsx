import type { ReactNode } from 'react';
import type { Draft } from '../../forms/draft.js';
import { SelectField, TextField } from '../../forms/fields.js';
import type { Profile, SubscriptionFragment } from '../../generated/graphql.js';
import { Card } from '../../ui/layout.js';
import { PROFILES } from '../profiles.js';
import { AdvancedFields } from './advanced-fields.js';
import { AuthenticationFields } from './authentication-fields.js';
import { EventTypesField } from './event-types-field.js';
import type { Values } from './values.js';

interface Props {
  draft: Draft<Values>;
  /** Absent for a new subscription. */
  saved?: SubscriptionFragment;
  /** Fields that go first. */
  children?: ReactNode;
}

const PROFILE_CHOICES = Object.entries(PROFILES).map(
  ([name, { label }]) => [name as Profile, label] as const,
);

export function SubscriptionFields({ draft, saved, children }: Props): ReactNode {
  const { values, bind } = draft;
  const { label, summary, secret } = PROFILES[values.profile];
  return (
    <>
      <Card title="Receiver">
        {children}
        <div className="pairs wide-first">
          <TextField label="URL" type="url" placeholder="https://example.com/webhooks" {...bind('url')} />
          <SelectField
            label="Method"
            choices={[
              ['POST', 'POST'],
              ['PUT', 'PUT'],
            ]}
            {...bind('method')}
          />
        </div>
        <div className="pairs">
          <TextField label="Name" {...bind('name')} />
          <TextField label="Description" placeholder="Optional" {...bind('description')} />
        </div>
      </Card>
      <Card title="Events">
        <EventTypesField {...bind('eventTypes')} />
        <TextField
          label="Tenants"
          hint="Codes with commas between them."
          placeholder="Every granted tenant"
          {...bind('tenants')}
        />
      </Card>
      <Card title="Format">
        <div className="pairs">
          {saved ? (
            <TextField
              label="Profile"
              hint="It cannot be changed."
              readOnly
              name="profile"
              value={label}
              onChange={() => undefined}
            />
          ) : (
            <SelectField label="Profile" hint={summary} choices={PROFILE_CHOICES} {...bind('profile')} />
          )}
          <SelectField
            label="Payload"
            choices={[
              ['', 'The profile’s default'],
              ['FULL', 'Full: with the data'],
              ['THIN', 'Thin: names the entity'],
            ]}
            {...bind('payloadMode')}
          />
          {!saved && values.profile === 'STANDARD' && (
            <SelectField
              label="Signature"
              choices={[
                ['HMAC', 'HMAC: a shared secret'],
                ['ED25519', 'Ed25519: a public key'],
              ]}
              {...bind('signatureScheme')}
            />
          )}
          {!saved && secret !== 'none' && (
            <TextField
              label="Secret"
              hint={
                secret === 'given'
                  ? 'The one that the receiver verifies with.'
                  : 'Only if the receiver already has one.'
              }
              placeholder={secret === 'given' ? 'Required' : 'Generated for you'}
              {...bind('secret')}
            />
          )}
        </div>
      </Card>
      <Card title="Headers and authentication">
        <AuthenticationFields draft={draft} saved={saved?.authentication} />
      </Card>
      <details className="card">
        <summary>
          Advanced <span className="muted">retries, flow control, ordering and filters</span>
        </summary>
        <div className="card-body stack">
          <AdvancedFields draft={draft} />
        </div>
      </details>
    </>
  );
}
