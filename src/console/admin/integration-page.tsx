import { type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { mutate, useRead } from '../api/queries.js';
import { CheckField, SelectField, TextField } from '../forms/fields.js';
import { ConfirmButton, FormButton } from '../forms/form-button.js';
import {
  CreatePortalLinkDocument,
  IntegrationDocument,
  type IntegrationFragment,
  RevokeIntegrationDocument,
  UpdateIntegrationDocument,
} from '../generated/graphql.js';
import { Link } from '../shell/links.js';
import { NotFound } from '../shell/not-found.js';
import { Status } from '../ui/badge.js';
import { type Issued, IssuedDialog } from '../ui/dialog.js';
import { wordOf } from '../ui/format.js';
import { Card, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { GrantsCard } from './grants-card.js';
import { KeysTable, NewKey } from './keys.js';

export function IntegrationPage(): ReactNode {
  const query = useRead(IntegrationDocument, { id: useParams().id! });
  return (
    <Loaded query={query}>
      {({ integration }) =>
        integration ? <Details integration={integration} /> : <NotFound what="integration" />
      }
    </Loaded>
  );
}

function Details({ integration }: { integration: IntegrationFragment }): ReactNode {
  const { id, name, stage, revokedAt } = integration;
  return (
    <Page
      title={name}
      parent={<Link to="/integrations">Integrations</Link>}
      badge={<Status of={revokedAt ? 'REVOKED' : 'ACTIVE'} />}
      lead={
        <>
          {wordOf(stage)} · <code>{id}</code>
        </>
      }
      actions={!revokedAt && <Actions {...integration} />}
    >
      <GrantsCard integration={integration} />
      <Card flush title="Keys" actions={!revokedAt && <NewKey integrationId={id} className="small" />}>
        <KeysTable integrationId={id} />
      </Card>
    </Page>
  );
}

function Actions({ id, name }: IntegrationFragment): ReactNode {
  return (
    <>
      <Link to="/subscriptions" search={{ integration: id }} className="button">
        Subscriptions
      </Link>
      <NewPortalLink integrationId={id} />
      <FormButton
        label="Rename"
        title={`Rename ${name}`}
        submit="Save"
        initial={{ name }}
        run={(input) => mutate(UpdateIntegrationDocument, { id, input })}
      >
        {({ bind }) => <TextField label="Name" {...bind('name')} />}
      </FormButton>
      <ConfirmButton
        label="Revoke integration"
        className="risky"
        title={`Revoke ${name}?`}
        run={() => mutate(RevokeIntegrationDocument, { id })}
      >
        Its keys stop working, its grants end and its subscriptions are deleted. This cannot be undone.
      </ConfirmButton>
    </>
  );
}

function NewPortalLink({ integrationId }: { integrationId: string }): ReactNode {
  const [issued, setIssued] = useState<Issued | null>(null);
  return (
    <>
      <FormButton
        label="Portal link"
        title="New portal link"
        submit="Create link"
        initial={{ expiresInSeconds: '3600', readOnly: false }}
        run={({ expiresInSeconds, readOnly }) =>
          mutate(CreatePortalLinkDocument, {
            input: { integrationId, readOnly, expiresInSeconds: Number(expiresInSeconds) },
          })
        }
        onDone={({ url }) => setIssued({ title: 'Portal link', secrets: [{ label: 'Link', value: url! }] })}
      >
        {({ bind }) => (
          <>
            <p>Whoever has the link can use this console as the integration, and sees nothing else.</p>
            <SelectField
              label="Valid for"
              choices={[
                ['900', '15 minutes'],
                ['3600', 'An hour'],
                ['86400', 'A day'],
              ]}
              {...bind('expiresInSeconds')}
            />
            <CheckField label="Read-only" {...bind('readOnly')} />
          </>
        )}
      </FormButton>
      <IssuedDialog issued={issued} onClose={() => setIssued(null)} />
    </>
  );
}
