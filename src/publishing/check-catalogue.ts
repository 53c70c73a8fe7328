import type { EventType } from '../model/catalogue.js';
import { compileSchema } from '../model/json-schema.js';
import { memoize } from '../model/lazy.js';
import { type FieldPath, quote, type UserError, userError } from '../model/user-error.js';
import type { DirectoryView } from '../store/directory/directory-view.js';
import { suggestion } from '../model/suggestion.js';
import type { EventInput, PublishRules } from './inputs.js';

const schemaCheckOf = memoize(({ schemaJson }: EventType) =>
  schemaJson === null ? null : compileSchema(schemaJson),
);

export function checkRegistered(
  name: string,
  field: FieldPath,
  catalogue: ReadonlyMap<string, unknown>,
): UserError[] {
  if (catalogue.has(name)) return [];
  const message = `${quote(name)} is not in the catalogue, and the gateway is strict. Register it first.`;
  return [userError('NOT_FOUND', field, message + suggestion(name, catalogue.keys()))];
}

export function checkCatalogue(
  input: EventInput,
  dataJson: string | null,
  view: DirectoryView,
  rules: PublishRules,
): UserError[] {
  if (rules.strictCatalogue) {
    const errors = checkRegistered(input.type, ['type'], view.eventTypes);
    if (input.entity)
      errors.push(...checkRegistered(input.entity.type, ['entity', 'type'], view.entityTypes));
    if (errors.length > 0) return errors;
  }

  const eventType = view.eventTypes.get(input.type);
  const check = eventType && schemaCheckOf(eventType);
  if (!check || (dataJson === null && input.entity?.change === 'DELETE')) return [];
  const violation = check(JSON.parse(dataJson ?? 'null'));
  if (violation === null) return [];
  const field = input.dataJson == null ? ['data', ...violation.path] : ['dataJson'];
  const place = violation.path.length === 0 ? 'the data' : quote(violation.path.join('.'));
  return [
    userError('INVALID', field, `By the schema of ${quote(input.type)}, ${place} ${violation.message}.`),
  ];
}
