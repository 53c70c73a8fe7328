import { groupBy } from '../../model/chunks.js';
import type { RawJson } from '../../model/exact-json.js';
import type { UserError } from '../../model/user-error.js';
import { GatewayError, type GraphqlClient } from '../client/graphql-client.js';

const PUBLISH = `mutation ($events: [EventInput!]!) {
  publish(events: $events) { events { duplicate } userErrors { code field message } }
}`;

interface Payload {
  events: { duplicate: boolean }[];
  userErrors: UserError[];
}

export type BatchAnswer =
  /** All are stored. */
  | { duplicates: number }
  /** None is stored, because of the events at these indexes. */
  | { reasons: Map<number, string> }
  /** None is stored, and only a smaller batch will tell which is to blame. */
  | { refusal: string };

/** Throws what is not the events' fault. */
export async function publishBatch(client: GraphqlClient, events: RawJson[]): Promise<BatchAnswer> {
  try {
    return answerOf((await client.request<{ publish: Payload }>(PUBLISH, { events })).publish);
  } catch (error) {
    if (!(error instanceof GatewayError)) throw error;
    // A proxy's limit may be lower than the gateway's.
    if (error.code === 'BAD_ANSWER' && error.message.includes('answered HTTP 413'))
      return { refusal: `TOO_LARGE: ${error.message}` };
    if (error.code !== 'BAD_USER_INPUT') throw error;
    const [, field, message = error.message] =
      /^Variable "\$events" got an invalid value at "events\[0\]\.?([^"]*)"; (.*)/s.exec(error.message) ?? [];
    return { refusal: reasonOf('INVALID', field, message) };
  }
}

function answerOf({ events, userErrors }: Payload): BatchAnswer {
  if (userErrors.length === 0) return { duplicates: events.filter(({ duplicate }) => duplicate).length };
  // A path is ["events", index, ...].
  const byIndex = groupBy(userErrors, ({ field }) => Number(field?.[1]));
  if (byIndex.has(NaN)) return { refusal: describe(userErrors) };
  return { reasons: new Map([...byIndex].map(([index, errors]) => [index, describe(errors)])) };
}

function describe(errors: UserError[]): string {
  return errors
    .map(({ code, field, message }) => reasonOf(code, field?.slice(2).join('.'), message))
    .join(' ');
}

function reasonOf(code: string, field: string | undefined, message: string): string {
  return `${code}${field ? ` at ${field}` : ''}: ${message}`;
}
