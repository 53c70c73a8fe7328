import type { ReactNode } from 'react';
import { mutate } from '../api/queries.js';
import { TextField } from '../forms/fields.js';
import { FormButton } from '../forms/form-button.js';
import { listOrNull, textOrNull } from '../forms/read-text.js';
import {
  ApprovePromotionDocument,
  type ApprovePromotionMutation,
  type PromotionFragment,
  RejectPromotionDocument,
} from '../generated/graphql.js';
import { Chips } from '../ui/badge.js';
import type { Issued } from '../ui/dialog.js';
import { nameOf } from '../ui/format.js';
import { Card, Facts } from '../ui/layout.js';

interface Props {
  promotion: PromotionFragment;
  onIssued: (issued: Issued) => void;
}

/** A pending promotion: what it would change, and the decision. */
export function PromotionCard({ promotion, onIssued }: Props): ReactNode {
  const { integration, toStage, note, difference } = promotion;
  return (
    <Card
      title={`${integration.name}: ${integration.stage.toLowerCase()} to ${toStage.toLowerCase()}`}
      actions={<Decision promotion={promotion} onIssued={onIssued} />}
    >
      <Facts
        facts={{
          Note: note,
          Integration:
            difference &&
            (difference.targetIntegration
              ? `Updates ${difference.targetIntegration.name}`
              : 'Creates a new one'),
          'Adds event types': difference && <Chips names={difference.addedEventTypes} />,
          'Adds entity types': difference && <Chips names={difference.addedEntityTypes} />,
          Subscriptions: difference?.subscriptions.map((each) => (
            <details key={each.sourceId}>
              <summary>
                {each.targetId ? 'Updates' : 'Creates'} {each.name} <code>{each.url}</code>
              </summary>
              {each.changes.length === 0 && <p className="muted">No setting changes.</p>}
              {each.changes.map(({ field, from, to }) => (
                <p key={field}>
                  <span className="muted">{field}</span> {from !== null && <del>{from}</del>}{' '}
                  <code>{to ?? 'unset'}</code>
                </p>
              ))}
            </details>
          )),
        }}
      />
    </Card>
  );
}

function Decision({ promotion: { id, toStage, difference }, onIssued }: Props): ReactNode {
  function showSecrets({ apiKey, subscriptions }: ApprovePromotionMutation['payload']): void {
    const secrets = subscriptions.flatMap(({ sourceId, secret }) => {
      const source = difference?.subscriptions.find((each) => each.sourceId === sourceId);
      return secret ? [{ label: `Secret of ${source ? nameOf(source) : sourceId}`, value: secret }] : [];
    });
    if (apiKey) secrets.unshift({ label: 'API key', value: apiKey });
    if (secrets.length > 0) onIssued({ title: 'Pass these to the integration’s owner', secrets });
  }

  return (
    <>
      <FormButton
        label="Reject"
        className="small risky"
        title="Reject the promotion"
        submit="Reject"
        isDangerous
        initial={{ note: '' }}
        run={({ note }) => mutate(RejectPromotionDocument, { id, note: textOrNull(note) })}
      >
        {({ bind }) => <TextField label="Note" hint="The integration can read it." {...bind('note')} />}
      </FormButton>
      <FormButton
        label="Approve"
        className="small primary"
        title="Approve the promotion"
        submit="Approve"
        initial={{ tenants: difference?.tenants.join(', ') ?? '', note: '' }}
        run={({ tenants, note }) =>
          mutate(ApprovePromotionDocument, { id, tenants: listOrNull(tenants), note: textOrNull(note) })
        }
        onDone={showSecrets}
      >
        {({ bind }) => (
          <>
            <TextField
              label="Tenants"
              hint={`The codes of the ${toStage.toLowerCase()} tenants to grant.`}
              {...bind('tenants')}
            />
            <TextField
              label="Note"
              hint="The integration can read it."
              placeholder="Optional"
              {...bind('note')}
            />
          </>
        )}
      </FormButton>
    </>
  );
}
