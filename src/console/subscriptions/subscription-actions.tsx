import type { ReactNode } from 'react';
import { mutate } from '../api/queries.js';
import { ActionButton } from '../forms/action-button.js';
import { ConfirmButton } from '../forms/form-button.js';
import {
  DeleteSubscriptionDocument,
  DisableSubscriptionDocument,
  EnableSubscriptionDocument,
  type SubscriptionChangeFragment,
  type SubscriptionFragment,
  TestSubscriptionDocument,
} from '../generated/graphql.js';
import { Link } from '../shell/links.js';

interface Props {
  subscription: SubscriptionFragment;
  onChange: (change: SubscriptionChangeFragment) => void;
}

export function SubscriptionActions({ subscription: { id, status }, onChange }: Props): ReactNode {
  return (
    <>
      <ActionButton
        label="Send test"
        run={() => mutate(TestSubscriptionDocument, { id })}
        onDone={onChange}
      />
      <Link to={`/subscriptions/${id}/edit`} className="button">
        Edit
      </Link>
      {status === 'ACTIVE' ? (
        <ConfirmButton
          label="Disable"
          title="Disable this subscription?"
          run={() => mutate(DisableSubscriptionDocument, { id })}
          onDone={onChange}
        >
          Waiting deliveries move to the failed store. Events that are published while it is disabled are
          skipped, and only a resync makes up for them.
        </ConfirmButton>
      ) : (
        <ActionButton
          label="Enable"
          className="primary"
          run={() => mutate(EnableSubscriptionDocument, { id })}
          onDone={onChange}
        />
      )}
      <ConfirmButton
        label="Delete"
        className="risky"
        title="Delete this subscription?"
        run={() => mutate(DeleteSubscriptionDocument, { id })}
        onDone={onChange}
      >
        Delivery stops for good, and what is waiting is cancelled. The history stays readable.
      </ConfirmButton>
    </>
  );
}
