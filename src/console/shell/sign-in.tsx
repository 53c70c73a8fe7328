import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { setSession } from '../api/session.js';
import { useDraft } from '../forms/draft.js';
import { TextField } from '../forms/fields.js';
import { Form, type Refusable } from '../forms/form.js';
import { FieldProblem } from '../forms/read-text.js';
import { ViewerDocument } from '../generated/graphql.js';
import { Banner, Card } from '../ui/layout.js';
import { Brand } from './brand.js';

export const PUBLISHER_REFUSAL = 'A publisher key can only publish. Use an admin key or an integration key.';

async function signIn(token: string): Promise<Refusable> {
  if (token === '') throw new FieldProblem('key', 'Paste a key.');
  const { viewer } = await request(ViewerDocument, {}, token).catch((error: Error) => {
    throw new FieldProblem('key', error.message);
  });
  if (viewer.kind === 'PUBLISHER') throw new FieldProblem('key', PUBLISHER_REFUSAL);
  setSession({ token });
  return { userErrors: [] };
}

export function SignIn({ notice }: { notice?: string }): ReactNode {
  const { values, bind } = useDraft({ key: '' });
  return (
    <main className="sign-in stack">
      <title>Sign in · Hookwell</title>
      <Brand />
      {notice && <Banner tone="warning" title={notice} />}
      <Card>
        <h1>Sign in</h1>
        <Form submit="Sign in" run={() => signIn(values.key.trim())}>
          <TextField
            label="API key"
            type="password"
            hint="The admin key, or an integration’s key. It is kept until you close this tab."
            {...bind('key')}
          />
        </Form>
      </Card>
    </main>
  );
}
