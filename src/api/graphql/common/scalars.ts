import { GraphQLError, GraphQLScalarType, Kind, type ValueNode } from 'graphql';
import { z } from 'zod';
import { exactNumber } from '../../../model/exact-json.js';

const RFC_3339 = z.iso.datetime({ offset: true });
const LAST_YEAR = Date.UTC(10_000, 0, 1);

/** Milliseconds since the epoch, or null. Also takes the lower-case letters and the space that the RFC allows. */
export function parseDateTime(text: unknown): number | null {
  const parsed = RFC_3339.safeParse(typeof text === 'string' ? text.toUpperCase().replace(' ', 'T') : null);
  const time = parsed.success ? Date.parse(parsed.data) : NaN;
  return time < LAST_YEAR && new Date(time).getUTCFullYear() >= 0 ? time : null;
}

function requireDateTime(text: unknown): number {
  const time = parseDateTime(text);
  if (time !== null) return time;
  throw new GraphQLError(
    'DateTime cannot represent this. Give an RFC 3339 time with an offset, such as 2026-01-05T09:30:00Z.',
  );
}

export const DateTime = new GraphQLScalarType<number, string>({
  name: 'DateTime',
  description:
    'RFC 3339. Any offset is accepted; output is UTC with milliseconds. A time without an offset is refused.',
  serialize: (time) => new Date(time as number).toISOString(),
  parseValue: requireDateTime,
  parseLiteral: (node) => requireDateTime(node.kind === Kind.STRING ? node.value : null),
});

export const Json = new GraphQLScalarType({
  name: 'JSON',
  description:
    'Any JSON value. Numbers keep every digit, in both directions; a client whose parser rounds should use `dataJson`.',
  parseValue: (value) => value,
  parseLiteral: valueOfLiteral,
});

function valueOfLiteral(node: ValueNode, variables?: Record<string, unknown> | null): unknown {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT:
      return exactNumber(node.value);
    case Kind.NULL:
      return null;
    case Kind.LIST:
      return node.values.map((item) => valueOfLiteral(item, variables));
    case Kind.OBJECT:
      return Object.fromEntries(
        node.fields.map(({ name, value }) => [name.value, valueOfLiteral(value, variables)]),
      );
    case Kind.VARIABLE:
      return variables?.[node.name.value] ?? null;
    default:
      return node.value;
  }
}
