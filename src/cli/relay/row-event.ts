import {
  isJsonObject,
  nestsDeeperThan,
  parseExact,
  RawJson,
  stringifyExact,
} from '../../model/exact-json.js';
import { describeError } from '../../model/fault.js';
import type { OutboxRow, RowName } from '../../store/outbox/outbox.js';

/** More than the gateway takes, and less than would overflow the stack while the request is written. */
const MAX_DEPTH = 200;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export interface RowEvent extends RowName {
  event: RawJson;
  bytes: number;
}

/** The row as the gateway should get it, or why it cannot be sent. The gateway checks the fields. */
export function eventOfRow({ id, uuid, event: text }: OutboxRow): RowEvent | string {
  // A constant here, such as an ORM's empty string, would make different rows count as one.
  if (!UUID.test(uuid)) return 'The column `uuid` holds no UUID. Leave it to its default.';
  let fields: unknown;
  try {
    fields = parseExact(text);
  } catch (error) {
    return `The column \`event\` is not JSON (${describeError(error)}).`;
  }
  if (!isJsonObject(fields)) return 'The column `event` must hold one JSON object.';
  if (nestsDeeperThan(fields, MAX_DEPTH)) return 'The event nests too deeply. Flatten it.';

  const { entity, idempotencyKey } = fields;
  const json = stringifyExact({
    ...fields,
    entity: isJsonObject(entity)
      ? { ...entity, id: digitsAsText(entity.id), sourceVersion: digitsAsText(entity.sourceVersion) }
      : entity,
    // A stored format: another key would publish again what an earlier release sent and did not delete.
    idempotencyKey: idempotencyKey ?? `outbox:${uuid}`,
  });
  return { id, uuid, event: new RawJson(json), bytes: Buffer.byteLength(json) };
}

/** JSON_OBJECT writes an integer column as a number, where the API takes text. */
function digitsAsText(value: unknown): unknown {
  const text = typeof value === 'number' || value instanceof RawJson ? stringifyExact(value) : '';
  return /^-?\d+$/.test(text) ? text : value;
}
