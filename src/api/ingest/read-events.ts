import { createHash } from 'node:crypto';
import { coerceInputValue } from 'graphql';
import { parseExact } from '../../model/exact-json.js';
import { checkText, MAX_ID_LENGTH } from '../../model/names.js';
import { type Outcome, refuse, type UserError, userError } from '../../model/user-error.js';
import { checkBatchSize } from '../../publishing/check-parts.js';
import type { EventInput } from '../../publishing/inputs.js';
import type { IngestMessage } from '../../queue/rabbitmq/ingest-message.js';
import { withoutValues } from '../graphql/errors.js';
import { buildApiSchema } from '../graphql/schema.js';

const MAX_BODY_BYTES = 10 * 1024 * 1024;
const MAX_ERRORS = 20;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

type Events = Outcome<{ events: EventInput[] }>;

/** A body is the mutation's `events` argument: one event, or a list. */
export function readEvents({ id, body }: IngestMessage): Events {
  if (body.length > MAX_BODY_BYTES)
    return refuse('TOO_LARGE', null, 'The body is larger than 10 MiB. Split it.');
  // Different bytes decode to this same character, so different messages would share an id.
  if (id.includes('\ufffd')) return refuse('INVALID', null, 'The message id is not UTF-8. Give it as text.');

  let value: unknown;
  try {
    value = parseExact(UTF8.decode(body));
  } catch (error) {
    if (error instanceof RangeError)
      return refuse('TOO_LARGE', null, 'The body nests too deeply. Flatten it.');
    return refuse('INVALID', null, `The body is not ${error instanceof SyntaxError ? 'JSON' : 'UTF-8'}.`);
  }
  const { events, userErrors } = coerce(Array.isArray(value) ? value : [value]);
  return {
    events: events?.map((event, index) => ({
      ...event,
      idempotencyKey: event.idempotencyKey ?? idempotencyKeyOf(id, index),
    })),
    userErrors,
  };
}

function coerce(values: unknown[]): Events {
  const userErrors: UserError[] = checkBatchSize(values.length, 'events');
  if (userErrors.length > 0) return { userErrors };

  const { type } = buildApiSchema().getMutationType()!.getFields().publish!.args[0]!;
  try {
    const events = coerceInputValue(values, type, (path, _value, error) => {
      userErrors.push(userError('INVALID', ['events', ...path], withoutValues(error.message)));
      // Throwing is the only way to stop it.
      if (userErrors.length === MAX_ERRORS) throw error;
    }) as EventInput[];
    if (userErrors.length === 0) return { events, userErrors };
  } catch (error) {
    if (userErrors.length < MAX_ERRORS) throw error;
  }
  return { userErrors };
}

/** A stored format: a message may be redelivered to a later release. */
function idempotencyKeyOf(messageId: string, index: number): string {
  const key = `amqp:${messageId}:${index}`;
  const fits = checkText(key, [], MAX_ID_LENGTH).length === 0;
  return fits ? key : `amqp-sha256:${createHash('sha256').update(messageId).digest('hex')}:${index}`;
}
