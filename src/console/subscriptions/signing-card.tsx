import type { ReactNode } from 'react';
import { mutate } from '../api/queries.js';
import { ActionButton } from '../forms/action-button.js';
import { SelectField, TextField } from '../forms/fields.js';
import { FormButton } from '../forms/form-button.js';
import {
  RevealSecretDocument,
  RotateSecretDocument,
  type SubscriptionChangeFragment,
  type SubscriptionFragment,
} from '../generated/graphql.js';
import { VERIFIERS } from '../generated/verifiers.js';
import { Code } from '../ui/code.js';
import { Secret } from '../ui/copy-button.js';
import { Banner, Card } from '../ui/layout.js';
import { PROFILES } from './profiles.js';

interface Props {
  subscription: SubscriptionFragment;
  /** Just created, rotated or revealed. */
  secret?: string | null;
  /** Absent if nothing may be changed. */
  onChange?: (change: SubscriptionChangeFragment) => void;
}

export function SigningCard({ subscription, secret, onChange }: Props): ReactNode {
  const { id, profile, publicKey, secretRevealable } = subscription;
  const actions = onChange && PROFILES[profile].secret !== 'none' && (
    <>
      {secretRevealable && (
        <ActionButton
          label="Reveal secret"
          className="small"
          run={() => mutate(RevealSecretDocument, { id })}
          onDone={onChange}
        />
      )}
      <RotateButton subscription={subscription} onChange={onChange} />
    </>
  );
  return (
    <Card title="Verifying calls" actions={actions}>
      <Key subscription={subscription} secret={secret} />
      <Code label="Verification in Node.js" text={VERIFIERS[publicKey ? 'Ed25519' : profile]} />
      <p className="muted small">
        <code>headers</code> has lower-case names, and <code>body</code> is the Buffer as it arrived, before
        any JSON parser has seen it.
      </p>
    </Card>
  );
}

function Key({ subscription: { profile, publicKey, secretRevealable }, secret }: Props): ReactNode {
  if (publicKey) return <Secret label="Public key" value={publicKey} />;
  if (PROFILES[profile].secret === 'none')
    return <Secret label="Key set" value={`${location.origin}/webhook-keys`} />;
  if (!secret) {
    return (
      <p className="muted">
        The secret is hidden.{' '}
        {secretRevealable ? 'Revealing it is recorded in the audit log.' : 'If it is lost, rotate it.'}
      </p>
    );
  }
  return (
    <Banner
      tone="info"
      title={secretRevealable ? 'The signing secret' : 'Copy the signing secret now. It is not shown again.'}
    >
      <Secret label="Signing secret" value={secret} />
    </Banner>
  );
}

function RotateButton({ subscription: { id, profile }, onChange }: Props): ReactNode {
  return (
    <FormButton
      label="Rotate secret"
      className="small"
      title="Rotate the secret"
      submit="Rotate"
      initial={{ secret: '', graceSeconds: '86400' }}
      run={({ secret, graceSeconds }) =>
        mutate(RotateSecretDocument, { id, secret: secret || null, graceSeconds: Number(graceSeconds) })
      }
      onDone={onChange}
    >
      {({ bind }) => (
        <>
          <TextField
            label="New secret"
            placeholder={PROFILES[profile].secret === 'given' ? 'Required' : 'Generated for you'}
            {...bind('secret')}
          />
          {profile === 'STANDARD' ? (
            <SelectField
              label="The old secret signs too"
              choices={[
                ['0', 'Not at all'],
                ['3600', 'For an hour'],
                ['86400', 'For a day'],
                ['604800', 'For a week'],
              ]}
              {...bind('graceSeconds')}
            />
          ) : (
            <p>This profile carries one signature, so the new secret signs at once.</p>
          )}
        </>
      )}
    </FormButton>
  );
}
