import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLSchema,
  GraphQLString,
  isIntrospectionType,
  isListType,
  isObjectType,
  isScalarType,
} from 'graphql';
import { RawJson } from '../../../model/exact-json.js';
import { memoize } from '../../../model/lazy.js';
import type { Context } from '../context.js';

type Field = GraphQLField<unknown, Context, Record<string, unknown>>;

/** Their resolvers call `Context.text`. */
const COUNTED_BY_RESOLVER = ['dataJson', 'body'];
const BYTES_PER_LIST_ITEM = 16;

/** Applies, once and in place, the rules that hold for every field, so that no resolver can forget them. */
export const fitFields = memoize((schema: GraphQLSchema): void => {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values<Field>(type.getFields())) {
      readNullAsDefault(field);
      countTowardsAnswer(field);
    }
  }
});

/** Generated clients send null for a variable that is not set. */
function readNullAsDefault(field: Field): void {
  const { resolve = defaultFieldResolver } = field;
  const defaulted = field.args.filter(({ defaultValue }) => defaultValue !== undefined);
  if (defaulted.length === 0) return;
  field.resolve = (source, args, context, info) => {
    for (const { name, defaultValue } of defaulted) args[name] ??= defaultValue;
    return resolve(source, args, context, info);
  };
}

/** A page can repeat one subscription's long texts and lists a thousand times, under each alias. */
function countTowardsAnswer(field: Field): void {
  const { resolve = defaultFieldResolver } = field;
  const type = getNullableType(field.type);
  const isText = type === GraphQLString && !COUNTED_BY_RESOLVER.includes(field.name);
  if (!isText && !(isListType(type) && isScalarType(getNamedType(type)))) return;
  field.resolve = (source, args, context, info) => {
    const value: unknown = resolve(source, args, context, info);
    // A text is shared until the answer is written, and an error for each would cost more than it does.
    if (typeof value === 'string') context.budget.bytesLeft -= value.length;
    else if (Array.isArray(value)) context.budget.spend(bytesOfList(value));
    return value;
  };
}

function bytesOfList(items: unknown[]): number {
  let bytes = items.length * BYTES_PER_LIST_ITEM;
  for (const item of items) {
    const text = item instanceof RawJson ? item.text : item;
    if (typeof text === 'string') bytes += text.length;
  }
  return bytes;
}
