import { isJsonObject, stringifyExact } from './exact-json.js';
import type { StoredEvent } from './event.js';

/** Every part that is set must hold. Values are JSON text, so that large numbers compare exactly. */
export interface DataCondition {
  /** Keys joined by dots. */
  path: string;
  oneOf: string[] | null;
  noneOf: string[] | null;
  greaterThan: number | null;
  lessThan: number | null;
}

export interface EventFilter {
  data: DataCondition[];
  changedAttributes: string[] | null;
}

/** An event's JSON, parsed only when something asks for it. */
export interface EventValues {
  data(): unknown;
  previousAttributes(): unknown;
}

/** What an event does not tell cannot count against it: a filter errs towards sending. */
export function passesFilter(
  filter: EventFilter,
  event: Pick<StoredEvent, 'entity' | 'dataJson' | 'previousAttributesJson'>,
  values: EventValues,
): boolean {
  const change = event.entity?.change;
  if (change === 'DELETE') return true;
  if (event.dataJson !== null && !filter.data.every((condition) => holds(condition, values.data())))
    return false;
  if (filter.changedAttributes === null || change === 'CREATE' || event.previousAttributesJson === null)
    return true;
  return filter.changedAttributes.some((path) => hasChanged(values.previousAttributes(), path.split('.')));
}

/** Where an address was null before, its city has changed too. */
function hasChanged(previous: unknown, [key, ...deeperKeys]: string[]): boolean {
  if (key === undefined || !hasMembers(previous)) return true;
  return Object.hasOwn(previous, key) && hasChanged(previous[key], deeperKeys);
}

function holds({ path, oneOf, noneOf, greaterThan, lessThan }: DataCondition, data: unknown): boolean {
  const value = valueAt(data, path) ?? null;
  const json = stringifyExact(value);
  // Not a number, unless the JSON is one.
  const number = Number(json);
  return (
    (oneOf?.includes(json) ?? true) &&
    !noneOf?.includes(json) &&
    (greaterThan === null || number > greaterThan) &&
    (lessThan === null || number < lessThan)
  );
}

function valueAt(root: unknown, path: string): unknown {
  let value = root;
  for (const key of path.split('.')) {
    if (!hasMembers(value) || !Object.hasOwn(value, key)) return undefined;
    value = value[key];
  }
  return value;
}

function hasMembers(value: unknown): value is Record<string, unknown> {
  return isJsonObject(value) || Array.isArray(value);
}
