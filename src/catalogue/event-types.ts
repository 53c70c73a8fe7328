import type { Caller } from '../model/access.js';
import type { EventType } from '../model/catalogue.js';
import { nestsDeeperThan, stringifyExact } from '../model/exact-json.js';
import { describeError } from '../model/fault.js';
import { compileSchema, type SchemaCheck } from '../model/json-schema.js';
import { checkDescription, checkLabel, checkName } from '../model/names.js';
import { type Outcome, quote, refuse, under, type UserError, userError } from '../model/user-error.js';
import type { Store } from '../store/store.js';

const MAX_JSON_LENGTH = 64 * 1024;
const MAX_JSON_DEPTH = 64;

export interface EventTypeInput {
  name: string;
  description?: string | null;
  group?: string | null;
  example?: unknown;
  schema?: unknown;
}

export type EventTypeOutcome = Outcome<{ eventType: EventType }>;

/** Registers an event type, or replaces it whole. */
export async function setEventType(
  { directory }: Store,
  caller: Caller,
  input: EventTypeInput,
): Promise<EventTypeOutcome> {
  const { name, description = null, group = null } = input;
  const errors = [
    ...checkName(name, ['name']),
    ...checkDescription(description),
    ...checkLabel(group, ['group']),
  ];
  const [exampleJson, schemaJson] = [
    jsonOf(input.example, 'example', errors),
    jsonOf(input.schema, 'schema', errors),
  ];
  if (schemaJson !== null) errors.push(...checkSchema(schemaJson, exampleJson));
  if (errors.length > 0) return { userErrors: under(['input'], errors) };

  const eventType = { name, description, group, exampleJson, schemaJson, removedAt: null };
  await directory.change(async (writer) => {
    await writer.saveEventType(eventType);
    await writer.audit(caller, { action: 'eventTypeSet', subject: name });
  });
  return { eventType, userErrors: [] };
}

export function deleteEventType(
  { directory }: Store,
  caller: Caller,
  name: string,
): Promise<EventTypeOutcome> {
  return directory.change(async (writer, view) => {
    const eventType = view.eventTypes.get(name);
    if (!eventType)
      return refuse(
        'NOT_FOUND',
        ['name'],
        `${quote(name)} is not in the catalogue. Check the name; case matters.`,
      );
    await writer.saveEventType({ ...eventType, removedAt: writer.now });
    await writer.audit(caller, { action: 'eventTypeDelete', subject: name });
    return { eventType, userErrors: [] };
  });
}

function jsonOf(value: unknown, field: string, errors: UserError[]): string | null {
  if (value == null) return null;
  const json = nestsDeeperThan(value, MAX_JSON_DEPTH) ? null : stringifyExact(value);
  if (json !== null && json.length <= MAX_JSON_LENGTH) return json;
  errors.push(
    userError(
      'TOO_LARGE',
      [field],
      `Use at most ${MAX_JSON_LENGTH} characters and ${MAX_JSON_DEPTH} levels.`,
    ),
  );
  return null;
}

function checkSchema(schemaJson: string, exampleJson: string | null): UserError[] {
  let check: SchemaCheck;
  try {
    check = compileSchema(schemaJson);
  } catch (error) {
    return [
      userError(
        'INVALID',
        ['schema'],
        `This is not a usable JSON Schema (${describeError(error)}). Use 2020-12 or draft-07.`,
      ),
    ];
  }
  const violation = exampleJson === null ? null : check(JSON.parse(exampleJson));
  return violation
    ? [userError('INVALID', ['example', ...violation.path], `By the schema, this ${violation.message}.`)]
    : [];
}
