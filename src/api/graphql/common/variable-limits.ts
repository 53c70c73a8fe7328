import {
  getNullableType,
  type GraphQLSchema,
  type GraphQLType,
  isInputObjectType,
  isListType,
  type OperationDefinitionNode,
  typeFromAST,
} from 'graphql';
import { isJsonObject, nestsDeeperThan } from '../../../model/exact-json.js';
import { type ReadDocument, tooMuch } from './read-document.js';

export const MAX_LIST_ITEMS = 20_000;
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

/** Every item is coerced, and can get an error of its own. Lists inside a JSON value are not, and do not count. */
export function checkListItems(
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
      for (const name in fields) count(value[name], fields[name]!.type);
    }
  };
  for (const { variable, type } of variableDefinitions)
    count(variables[variable.name.value], typeFromAST(schema, type));
}
