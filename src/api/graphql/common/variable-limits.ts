import {
  getNullableType,
  type GraphQLInputObjectType,
  type GraphQLSchema,
  type GraphQLType,
  isInputObjectType,
  isListType,
  type OperationDefinitionNode,
  typeFromAST,
} from 'graphql';
import { isJsonObject, nestsDeeperThan } from '../../../model/exact-json.js';
import type { Fault } from '../../../model/fault.js';
import { quote } from '../../../model/user-error.js';
import { type ReadDocument, tooMuch } from './read-document.js';

const MAX_LIST_ITEMS = 20_000;
const MAX_UNKNOWN_FIELDS = 3;
const MAX_REPEATED_LENGTH = 1024 * 1024;
const MAX_REPEATED_DEPTH = 100;

/** `[$a, $a, $a]` would turn a small request into a huge input. */
export function checkRepeats({ repeats }: ReadDocument, variables: Record<string, unknown>): void {
  let length = 0;
  for (const [name, uses] of repeats) {
    const value = variables[name];
    if (nestsDeeperThan(value, MAX_REPEATED_DEPTH))
      throw tooMuch(`nests a value deeper than ${MAX_REPEATED_DEPTH} levels. Flatten it`);
    length += (uses - 1) * (JSON.stringify(value)?.length ?? 0);
  }
  if (length > MAX_REPEATED_LENGTH)
    throw tooMuch('repeats more than 1 MiB of variables. Use each large variable once');
}

/**
 * Bounds the work of coercing variables. Each item of a list can get an error of its own, and the error for an
 * unknown field prints the whole object around it. What is inside a JSON value is not coerced, and does not count.
 */
export function checkVariables(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Record<string, unknown>,
): void {
  let items = 0;
  const count = (value: unknown, declared: GraphQLType | undefined): void => {
    if (typeof value !== 'object' || value === null) return;
    const type = getNullableType(declared);
    if (isListType(type)) {
      const list: unknown[] = Array.isArray(value) ? value : [value];
      if ((items += list.length) > MAX_LIST_ITEMS)
        throw tooMuch(`has more than ${MAX_LIST_ITEMS} items in its lists. Split it`);
      for (const item of list) count(item, type.ofType);
    } else if (isInputObjectType(type) && isJsonObject(value)) {
      const fields = type.getFields();
      let unknown = 0;
      for (const name in value) {
        const field = fields[name];
        if (field) count(value[name], field.type);
        else if (++unknown > MAX_UNKNOWN_FIELDS) throw unknownFields(value, type);
      }
    }
  };
  for (const { variable, type } of variableDefinitions)
    count(variables[variable.name.value], typeFromAST(schema, type));
}

function unknownFields(value: object, type: GraphQLInputObjectType): Fault {
  const fields = type.getFields();
  const unknown = Object.keys(value).filter((name) => !(name in fields));
  const examples = unknown.slice(0, MAX_UNKNOWN_FIELDS).map((name) => quote(name));
  return tooMuch(
    `gives ${type.name} ${unknown.length} fields that it does not have, such as ${examples.join(', ')}. ` +
      `Use only ${Object.keys(fields).join(', ')}`,
  );
}
