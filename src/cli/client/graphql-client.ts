import { request } from 'undici';
import { MINUTE } from '../../model/clock.js';
import { parseExact, stringifyExact } from '../../model/exact-json.js';
import { describeError } from '../../model/fault.js';
import type { UserError } from '../../model/user-error.js';
import { CommandError } from '../failure.js';
import { type Connection, explainUnknownKey } from './connection.js';

const NEVER_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|.*CERT.*)$/;
const OPTION_OF_FIELD: Record<string, string> = {
  integrationId: '--integration',
  webhookSubscriptionId: '--subscription',
};

/** `code` is the GraphQL error's, or UNREACHABLE (nothing was sent), NO_ANSWER or BAD_ANSWER. */
export class GatewayError extends CommandError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

interface Answer<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** Large numbers stay exact in both directions, as RawJson. */
export class GraphqlClient {
  private readonly endpoint: string;

  constructor(private readonly connection: Connection) {
    this.endpoint = `${connection.url}/graphql`;
  }

  async request<Data>(query: string, variables: object = {}): Promise<Data> {
    const { status, text } = await this.post(stringifyExact({ query, variables }));
    const { data, errors } = parseAnswer<Data>(text);
    const error = errors?.[0];
    if (error?.message) {
      const code = error.extensions?.code ?? 'BAD_ANSWER';
      const isKeyUnknown = code === 'UNAUTHENTICATED';
      throw new GatewayError(
        code,
        isKeyUnknown ? explainUnknownKey(error.message, this.connection) : error.message,
      );
    }
    if (data) return data;
    throw new GatewayError('BAD_ANSWER', `${this.endpoint} answered HTTP ${status}, and not in GraphQL.`);
  }

  /** Runs a mutation of one field and returns its payload. A refusal is thrown. */
  async mutate<Payload>(mutation: string, variables: object): Promise<Payload> {
    const data = await this.request<Record<string, Payload & { userErrors: UserError[] }>>(
      mutation,
      variables,
    );
    const payload = Object.values(data)[0]!;
    const [refusal] = payload.userErrors;
    if (refusal) throw new GatewayError(refusal.code, describeRefusal(refusal));
    return payload;
  }

  private async post(body: string): Promise<{ status: number; text: string }> {
    // A header takes one byte a character, and an admin key may be any text. The gateway reads it as UTF-8.
    const authorization = Buffer.from(`Bearer ${this.connection.key}`).toString('latin1');
    try {
      const response = await request(this.endpoint, {
        method: 'POST',
        headers: { authorization, 'content-type': 'application/json' },
        body,
        headersTimeout: MINUTE,
        bodyTimeout: MINUTE,
      });
      return { status: response.statusCode, text: await response.body.text() };
    } catch (error) {
      const cause = describeError(error);
      throw NEVER_CONNECTED.test((error as NodeJS.ErrnoException).code ?? '')
        ? new GatewayError(
            'UNREACHABLE',
            `Cannot reach ${this.endpoint} (${cause}). Start it, or check --url.`,
          )
        : new GatewayError('NO_ANSWER', `${this.endpoint} did not answer (${cause}).`);
    }
  }
}

export function describeRefusal({ field, message }: UserError): string {
  const path = field?.join('.').replace(/^input\./, '');
  return path ? `${OPTION_OF_FIELD[path] ?? path}: ${message}` : message;
}

function parseAnswer<Data>(text: string): Answer<Data> {
  try {
    return Object(parseExact(text)) as Answer<Data>;
  } catch {
    return {};
  }
}
