import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { mutate } from '../api/queries.js';
import { useDraft } from '../forms/draft.js';
import { CheckField, SelectField } from '../forms/fields.js';
import { Form } from '../forms/form.js';
import { CreateSubscriptionDocument } from '../generated/graphql.js';
import { integrationChoices } from '../shell/integration-choices.js';
import { Link, useAddress } from '../shell/links.js';
import { useIntegrations, useScope } from '../shell/viewer.js';
import { Banner, Page } from '../ui/layout.js';
import { createInputOf } from './form/inputs.js';
import { SubscriptionFields } from './form/subscription-fields.js';
import { valuesOf } from './form/values.js';
import { handOver } from './last-change.js';

export function NewSubscriptionPage(): ReactNode {
  const { isAdmin, integrationId } = useScope();
  const integrations = useIntegrations();
  const choices = integrationChoices(integrations);
  const draft = useDraft({ ...valuesOf(), integrationId: integrationId ?? '' });
  const ownerId = draft.values.integrationId || (choices.length === 1 ? choices[0]![0] : '');
  const navigate = useNavigate();
  const address = useAddress();

  return (
    <Page title="New subscription" parent={<Link to="/subscriptions">Subscriptions</Link>}>
      <div className="narrow stack">
        {integrations && choices.length === 0 && (
          <Banner tone="info" title="A subscription belongs to an integration">
            <p>
              <Link to="/integrations">Create an integration</Link> first.
            </p>
          </Banner>
        )}
        <Form
          submit="Create subscription"
          run={() =>
            mutate(CreateSubscriptionDocument, {
              input: createInputOf({ ...draft.values, integrationId: ownerId }),
            })
          }
          onCancel={() => void navigate(address('/subscriptions'))}
          onDone={(change) => void navigate(address(handOver(change)), { replace: true })}
        >
          <SubscriptionFields draft={draft}>
            {isAdmin && (
              <SelectField
                label="Integration"
                choices={[['', 'Choose one'], ...choices]}
                {...draft.bind('integrationId')}
                value={ownerId}
              />
            )}
          </SubscriptionFields>
          <CheckField
            label="Send a test call"
            hint="The subscription is created even if it fails."
            {...draft.bind('sendTest')}
          />
        </Form>
      </div>
    </Page>
  );
}
