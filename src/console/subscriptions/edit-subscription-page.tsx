import { type ReactNode, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { mutate, useRead } from '../api/queries.js';
import { useDraft } from '../forms/draft.js';
import { Form } from '../forms/form.js';
import {
  SubscriptionDocument,
  type SubscriptionFragment,
  UpdateSubscriptionDocument,
} from '../generated/graphql.js';
import { Link, useAddress } from '../shell/links.js';
import { NotFound } from '../shell/not-found.js';
import { nameOf } from '../ui/format.js';
import { Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { updateInputOf } from './form/inputs.js';
import { SubscriptionFields } from './form/subscription-fields.js';
import { valuesOf } from './form/values.js';
import { handOver } from './last-change.js';

export function EditSubscriptionPage(): ReactNode {
  const query = useRead(SubscriptionDocument, { id: useParams().id! });
  return (
    <Loaded query={query}>
      {({ webhookSubscription: saved }) =>
        saved ? <EditForm key={saved.id} saved={saved} /> : <NotFound what="subscription" />
      }
    </Loaded>
  );
}

function EditForm({ saved }: { saved: SubscriptionFragment }): ReactNode {
  const [before] = useState(() => valuesOf(saved));
  const draft = useDraft(before);
  const navigate = useNavigate();
  const address = useAddress();
  const path = `/subscriptions/${saved.id}`;
  return (
    <Page title="Edit subscription" parent={<Link to={path}>{nameOf(saved)}</Link>}>
      <div className="narrow">
        <Form
          submit="Save changes"
          run={() =>
            mutate(UpdateSubscriptionDocument, { id: saved.id, input: updateInputOf(before, draft.values) })
          }
          onCancel={() => void navigate(address(path))}
          onDone={(change) => void navigate(address(handOver(change)))}
        >
          <SubscriptionFields draft={draft} saved={saved} />
        </Form>
      </div>
    </Page>
  );
}
