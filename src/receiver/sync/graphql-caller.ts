import { gatewayRoute, requiredText } from '../check-options.js';
import { invalidOptions, ReceiverError } from '../receiver-error.js';

export type CallGraphql = <Data>(query: string, variables: object, timeoutMs?: number) => Promise<Data>;

interface Answer {
  data?: unknown;
  errors?: { message: string; extensions?: { code?: string } }[];
}

const PASSING_CODES = ['UNAVAILABLE', 'RATE_LIMITED', 'INTERNAL_SERVER_ERROR'];

/** The same request would be refused again. */
export class Refusal extends ReceiverError {
  constructor(
    readonly gatewayCode: string | undefined,
    message: string,
  ) {
    super('GATEWAY_REFUSED', message);
  }
}

export function isRefusal(error: unknown, gatewayCode: string): boolean {
  return error instanceof Refusal && error.gatewayCode === gatewayCode;
}

export function graphqlCaller(url: string | URL, key: string, stopped: AbortSignal): CallGraphql {
  const endpoint = gatewayRoute(url, '/graphql').href;
  const authorization = `Bearer ${requiredText('key', key).trim()}`;
  // Left to fetch, this would fail with the key in the message.
  if (/[^\x20-\x7e]/.test(authorization)) throw invalidOptions('`key` has a character that no key has.');

  async function post(body: string, timeoutMs: number): Promise<{ status: number; text: string }> {
    stopped.throwIfAborted();
    // By hand, because on Node 20 `AbortSignal.any` leaks through a signal that lives long.
    const request = new AbortController();
    const abort = (): void => request.abort(new Error(`waited ${timeoutMs / 1000} s`));
    const timer = setTimeout(abort, timeoutMs);
    stopped.addEventListener('abort', abort);
    try {
      const headers = { authorization, 'content-type': 'application/json' };
      const { signal } = request;
      const response = await fetch(endpoint, { method: 'POST', headers, body, signal, redirect: 'manual' });
      return { status: response.status, text: await textOf(response, signal) };
    } catch (cause) {
      stopped.throwIfAborted();
      throw unavailable(`No answer from ${endpoint} (${reasonOf(cause)}).`, cause);
    } finally {
      clearTimeout(timer);
      stopped.removeEventListener('abort', abort);
    }
  }

  return async <Data>(query: string, variables: object, timeoutMs = 30_000) => {
    const { status, text } = await post(JSON.stringify({ query, variables }), timeoutMs);
    const { data, errors } = parseAnswer(text);
    const error = errors?.[0];
    if (data && !error) return data as Data;

    const code = error?.extensions?.code;
    const message =
      error?.message ?? `${endpoint} answered HTTP ${status}, and not in GraphQL. Check the URL.`;
    const willPass = status >= 500 || status === 408 || status === 429 || PASSING_CODES.includes(code ?? '');
    throw willPass ? unavailable(message) : new Refusal(code, message);
  };
}

/** Node's `text()` never settles if the abort comes after the last byte has arrived and before it is read. */
function textOf(response: Response, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason as Error));
    response.text().then(resolve, reject);
  });
}

function unavailable(message: string, cause?: unknown): ReceiverError {
  return new ReceiverError('GATEWAY_UNAVAILABLE', message, { cause });
}

function parseAnswer(text: string): Answer {
  try {
    return Object(JSON.parse(text)) as Answer;
  } catch {
    return {};
  }
}

/** fetch says only "fetch failed", and keeps the reason in its cause. */
function reasonOf(error: unknown): string {
  const { message, code, cause } = Object(error) as { message?: string; code?: string; cause?: unknown };
  return cause === undefined ? message || code || 'unknown reason' : reasonOf(cause);
}
