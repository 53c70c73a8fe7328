import { createHash } from 'node:crypto';
import type { Caller } from '../model/access.js';
import type { Actor } from '../model/event.js';
import { isJsonObject, parseExact, RawJson, stringifyExact } from '../model/exact-json.js';
import { checkName, checkText, MAX_ID_LENGTH } from '../model/names.js';
import { type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import { checkCatalogue } from './check-catalogue.js';
import { checkSize, checkSourceVersion, checkTenant, dataJsonOf, jsonTextOf } from './check-parts.js';
import type { CheckedEvent, EventInput, PublishRules } from './inputs.js';

const MAX_PARENTS = 20;
const ACTOR_FIELDS = ['id', 'type', 'source', 'integrationId'] as const;

export interface CheckContext {
  caller: Caller;
  view: DirectoryView;
  rules: PublishRules;
}

/** Returns the event, or every reason to refuse it. */
export function checkEvent(
  input: EventInput,
  { caller, view, rules }: CheckContext,
): CheckedEvent | UserError[] {
  const { tenant, type, entity, idempotencyKey: key } = input;
  const errors = [...checkTenant(tenant, caller, view), ...checkName(type, ['type'])];
  if (entity) {
    errors.push(
      ...checkName(entity.type, ['entity', 'type']),
      ...checkText(entity.id, ['entity', 'id'], MAX_ID_LENGTH),
      ...checkSourceVersion(entity.sourceVersion, ['entity', 'sourceVersion']),
    );
  }
  if (key != null) errors.push(...checkText(key, ['idempotencyKey'], MAX_ID_LENGTH));
  if (input.previousAttributes != null && !isJsonObject(input.previousAttributes)) {
    errors.push(
      userError('INVALID', ['previousAttributes'], 'Give an object of attribute names and their old values.'),
    );
  }

  const event: CheckedEvent = {
    tenant,
    type,
    entity: entity
      ? {
          type: entity.type,
          id: entity.id,
          change: entity.change,
          sourceVersion: entity.sourceVersion ?? null,
        }
      : null,
    occurredAt: input.occurredAt ?? null,
    dataJson: dataJsonOf(input, errors),
    previousAttributesJson: jsonTextOf(input.previousAttributes, 'previousAttributes', errors),
    parents: input.parents == null ? null : parentsOf(input.parents, errors),
    actor: input.actor ? actorOf(input.actor, errors) : null,
    idempotency: null,
    size: 0,
  };
  event.size =
    Buffer.byteLength(event.dataJson ?? '') + Buffer.byteLength(event.previousAttributesJson ?? '');
  errors.push(...checkSize(event.size, input));
  if (errors.length === 0) errors.push(...checkCatalogue(input, event.dataJson, view, rules));
  if (errors.length > 0) return errors;

  if (key != null) event.idempotency = { key, contentHash: contentHashOf(event) };
  return event;
}

function parentsOf(parents: unknown, errors: UserError[]): Record<string, string> | null {
  if (!isJsonObject(parents) || Object.keys(parents).length > MAX_PARENTS) {
    const message = `Give an object of at most ${MAX_PARENTS} parent types and their ids, such as {"invoice": "42"}.`;
    errors.push(userError('INVALID', ['parents'], message));
    return null;
  }
  const entries = Object.entries(parents).map(([type, id]): [string, string] => {
    const field = ['parents', type];
    const isId = typeof id === 'string' || typeof id === 'number' || id instanceof RawJson;
    const text = typeof id === 'string' ? id : isId ? stringifyExact(id) : '';
    if (isId) errors.push(...checkName(type, field), ...checkText(text, field, MAX_ID_LENGTH));
    else errors.push(userError('INVALID', field, "Give the parent's id as a string."));
    return [type, text];
  });
  return Object.fromEntries(entries);
}

function actorOf(input: Actor, errors: UserError[]): Actor {
  const actor: Actor = {};
  for (const field of ACTOR_FIELDS) {
    const value = input[field];
    if (value == null) continue;
    errors.push(...checkText(value, ['actor', field], MAX_ID_LENGTH));
    actor[field] = value;
  }
  return actor;
}

/** A stored format. Key order and white space do not count: a producer's retry may serialise anew. */
function contentHashOf(event: CheckedEvent): string {
  const { type, entity, occurredAt, parents, actor } = event;
  const [data, previous] = [event.dataJson, event.previousAttributesJson].map((json) =>
    parseExact(json ?? 'null'),
  );
  const content = sortedKeys([type, entity, occurredAt, data, previous, parents, actor]);
  return createHash('sha256').update(stringifyExact(content)).digest('hex');
}

function sortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortedKeys);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sortedKeys(value[key])]),
  );
}
