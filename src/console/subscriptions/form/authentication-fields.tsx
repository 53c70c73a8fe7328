import type { ReactNode } from 'react';
import { type Draft, draftOf } from '../../forms/draft.js';
import { CheckField, FieldGroup, SelectField, TextField } from '../../forms/fields.js';
import { RowsField } from '../../forms/rows-field.js';
import type { HeaderInput, SubscriptionFragment } from '../../generated/graphql.js';
import type { Values } from './values.js';

interface Props {
  draft: Draft<Values>;
  saved?: SubscriptionFragment['authentication'];
}

const BLANK_PAIR = { name: '', value: '' };

function pairFields({ bind }: Draft<HeaderInput>): ReactNode {
  return (
    <>
      <TextField label="Name" {...bind('name')} />
      <TextField label="Value" {...bind('value')} />
    </>
  );
}

export function AuthenticationFields({ draft: { values, bind }, saved }: Props): ReactNode {
  const kept =
    saved?.oauth1 || saved?.oauth2
      ? [['KEEP', `Keep the saved OAuth ${saved.oauth1 ? 1 : 2}.0`] as const]
      : [];
  const hasTls = saved?.clientCertificate || saved?.privateCa;
  const [oauth1, oauth2, tls] = [draftOf(bind('oauth1')), draftOf(bind('oauth2')), draftOf(bind('tls'))];
  return (
    <>
      {!!saved?.headerNames.length && (
        <CheckField
          label="Replace the saved headers"
          hint={`Saved: ${saved.headerNames.join(', ')}. Their values cannot be shown, so give every one again.`}
          {...bind('setsHeaders')}
        />
      )}
      {values.setsHeaders && (
        <RowsField
          label="Headers"
          hint="Sent with every call, such as Authorization. Values are stored encrypted, and not shown again."
          noun="header"
          blank={BLANK_PAIR}
          {...bind('headers')}
        >
          {pairFields}
        </RowsField>
      )}
      <SelectField
        label="OAuth"
        choices={[
          ...kept,
          ['NONE', 'None'],
          ['OAUTH2', 'OAuth 2.0 token'],
          ['OAUTH1', 'OAuth 1.0 signature'],
        ]}
        {...bind('oauth')}
      />
      {values.oauth === 'OAUTH2' && (
        <>
          <TextField label="Token URL" type="url" {...oauth2.bind('tokenUrl')} />
          <RowsField label="Token request" noun="parameter" blank={BLANK_PAIR} {...oauth2.bind('parameters')}>
            {pairFields}
          </RowsField>
        </>
      )}
      {values.oauth === 'OAUTH1' && (
        <FieldGroup label="OAuth 1.0 credentials" name="oauth1">
          <div className="pairs">
            <TextField label="Consumer key" {...oauth1.bind('consumerKey')} />
            <TextField label="Consumer secret" {...oauth1.bind('consumerSecret')} />
            <TextField label="Access token" placeholder="Optional" {...oauth1.bind('accessToken')} />
            <TextField label="Token secret" placeholder="Optional" {...oauth1.bind('tokenSecret')} />
            <TextField label="Realm" placeholder="Optional" {...oauth1.bind('realm')} />
            <SelectField
              label="Signature method"
              choices={['HMAC-SHA256', 'HMAC-SHA1'].map((method) => [method, method] as const)}
              {...oauth1.bind('signatureMethod')}
            />
          </div>
        </FieldGroup>
      )}
      <CheckField
        label={hasTls ? 'Replace the saved certificates' : 'Use mutual TLS or a private CA'}
        {...bind('setsTls')}
      />
      {values.setsTls && (
        <FieldGroup label="Certificates" name="tls" hint="In PEM. Leave all three empty to use none.">
          <TextField label="Client certificate" rows={3} {...tls.bind('clientCertificate')} />
          <TextField label="Client key" rows={3} {...tls.bind('clientKey')} />
          <TextField label="CA certificate" rows={3} {...tls.bind('caCertificate')} />
        </FieldGroup>
      )}
    </>
  );
}
