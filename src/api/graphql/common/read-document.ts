import { type DocumentNode, type FieldNode, GraphQLError, parse, visit } from 'graphql';
import { LRUCache } from 'lru-cache';
import { Fault } from '../../../model/fault.js';

export const MAX_TOKENS = 100_000;
export const MAX_SELECTIONS = 500;
const MAX_QUERY_LENGTH = 1024 * 1024;
const MAX_ARGUMENTS = 1000;
const MAX_NAMESAKES = 20;
const MAX_LITERAL_DEPTH = 100;

export interface ReadDocument {
  document: DocumentNode;
  /** The variables that are used more than once, and how often. */
  repeats: [name: string, uses: number][];
}

/** A parsed query takes up to a hundred times the space of its text. */
export function cacheByQuery<Value extends object>(
  lengthOf: (value: Value, key: string) => number,
): LRUCache<string, Value> {
  return new LRUCache({
    maxSize: 300_000,
    maxEntrySize: 20_000,
    sizeCalculation: (value, key) => lengthOf(value, key) + 200,
  });
}

const documents = cacheByQuery<ReadDocument>((_, query) => query.length);

export function tooMuch(what: string): Fault {
  return new Fault('BAD_USER_INPUT', `The operation ${what}.`);
}

/** Refuses what would be costly to validate. Null for a syntax error, which the executor reports with its place. */
export function readDocument(query: string): ReadDocument | null {
  const known = documents.get(query);
  if (known) return known;
  if (query.length > MAX_QUERY_LENGTH)
    throw tooMuch(`has more than ${MAX_QUERY_LENGTH} characters. Put large values in variables`);

  let document: DocumentNode;
  try {
    document = parse(query, { noLocation: true, maxTokens: MAX_TOKENS });
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw tooMuch('nests too deeply to be read. Flatten it');
    if (!error.message.includes(`${MAX_TOKENS} tokens`)) return null;
    throw tooMuch(`has more than ${MAX_TOKENS} tokens. Put large values in variables`);
  }
  const read = { document, repeats: survey(document) };
  documents.set(query, read);
  return read;
}

function survey(document: DocumentNode): ReadDocument['repeats'] {
  let [selections, argumentCount, depth] = [0, 0, 0];
  const namesakes = new Map<string, number>();
  const uses = new Map<string, number>();

  const countArgument = (): void => {
    if (++argumentCount > MAX_ARGUMENTS)
      throw tooMuch(`has more than ${MAX_ARGUMENTS} arguments and variables. Split it`);
  };
  // Validation compares the arguments of each pair of fields that share a name.
  const countNamesake = ({ alias, name, arguments: given }: FieldNode): void => {
    if (given?.length && increment(namesakes, (alias ?? name).value) > MAX_NAMESAKES)
      throw tooMuch(`repeats a field with arguments more than ${MAX_NAMESAKES} times. Split it`);
  };
  const level = {
    enter: (): void => {
      if (++depth > MAX_LITERAL_DEPTH)
        throw tooMuch(`nests a value deeper than ${MAX_LITERAL_DEPTH} levels. Flatten it`);
    },
    leave: (): void => void depth--,
  };

  visit(document, {
    SelectionSet: (node) => void (selections += node.selections.length),
    Field: countNamesake,
    Argument: countArgument,
    VariableDefinition: countArgument,
    Variable: ({ name }, key) => void (key === 'variable' || increment(uses, name.value)),
    ListValue: level,
    ObjectValue: level,
    ListType: level,
  });
  if (selections > MAX_SELECTIONS)
    throw tooMuch(`has ${selections} selections. Use at most ${MAX_SELECTIONS}`);
  return [...uses].filter(([, count]) => count > 1);
}

function increment(counts: Map<string, number>, name: string): number {
  const count = (counts.get(name) ?? 0) + 1;
  counts.set(name, count);
  return count;
}
