import type { TypedDocumentString } from '../generated/graphql.js';
import { parseExact } from './exact-json.js';
import { currentSession, setSession } from './session.js';

export type Operation<Result, Variables> = TypedDocumentString<Result, Variables>;

interface Answer<Result> {
  data?: Result;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** Sends one operation. A key that the gateway no longer accepts ends the session. */
export async function request<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  token = currentSession().token,
): Promise<Result> {
  const { data, errors } = await post<Result>(JSON.stringify({ query: String(operation), variables }), token);
  const [error] = errors ?? [];
  if (!error) return data!;
  if (error.extensions?.code === 'UNAUTHENTICATED' && token === currentSession().token)
    setSession({ token: null, endedBecause: error.message });
  throw new Error(error.message);
}

async function post<Result>(body: string, token: string | null): Promise<Answer<Result>> {
  // fetch refuses such a header with the same error as for a network failure.
  if (!token || /\p{Cc}/u.test(token)) {
    const message = 'This is not a key. Copy it again.';
    return { errors: [{ message, extensions: { code: 'UNAUTHENTICATED' } }] };
  }
  // A header takes one byte a character, and an admin key may be any text. The gateway reads it as UTF-8.
  const authorization = String.fromCharCode(...new TextEncoder().encode(`Bearer ${token}`));
  const response = await fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', authorization },
    body,
  }).catch((cause: unknown) => {
    throw new Error('The gateway cannot be reached. Check that it is running.', { cause });
  });
  const isJson = response.headers.get('content-type')?.includes('json');
  const answer = isJson ? (parseExact(await response.text()) as Answer<Result>) : {};
  if (answer.data ?? answer.errors) return answer;
  throw new Error(`The gateway, or a proxy before it, answered with status ${response.status}.`);
}
