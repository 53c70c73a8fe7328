import {
  type DocumentNode,
  type FieldNode,
  getNamedType,
  GraphQLError,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  isObjectType,
  Kind,
  parse,
  type SelectionSetNode,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { Fault } from '../../model/fault.js';
import { MAX_PAGE_SIZE } from '../../model/page.js';

export const MAX_TOKENS = 100_000;
const MAX_SELECTIONS = 500;
const MAX_ALIASES = 30;
const MAX_DEPTH = 12;
/** The standard introspection query unwraps types to a depth that no other query needs. */
const MAX_INTROSPECTION_DEPTH = 24;
const MAX_COST = 1_000_000;
const SIZE_ARGUMENTS = ['first', 'last', 'ids'];

const documents = new LRUCache<string, DocumentNode>({
  maxSize: 1_000_000,
  sizeCalculation: (_, query) => query.length + 1000,
});

function tooMuch(what: string): Fault {
  return new Fault('BAD_USER_INPUT', `The operation ${what}.`);
}

/**
 * Refuses an operation that asks too much. It runs before validation, whose own cost grows with the square
 * of the number of fields, and leaves every other mistake to it.
 */
export function checkOperation(
  schema: GraphQLSchema,
  query: string,
  variables: Record<string, unknown> = {},
): void {
  const document = documents.get(query) ?? parseWithinLimits(query);
  for (const definition of document?.definitions ?? []) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) continue;
    const defaults = (definition.variableDefinitions ?? []).flatMap(({ variable, defaultValue }) =>
      defaultValue ? [[variable.name.value, valueFromASTUntyped(defaultValue)] as const] : [],
    );
    const meter = new Meter(document!, { ...Object.fromEntries(defaults), ...variables });
    const cost = meter.costOf(
      definition.selectionSet,
      schema.getRootType(definition.operation) ?? undefined,
      MAX_DEPTH,
    );
    if (cost > MAX_COST)
      throw tooMuch(`could return ${cost} fields, and the cost limit is ${MAX_COST}. Ask for smaller pages`);
  }
}

function parseWithinLimits(query: string): DocumentNode | null {
  let document: DocumentNode;
  try {
    document = parse(query, { noLocation: true, maxTokens: MAX_TOKENS });
  } catch (error) {
    if (error instanceof GraphQLError) return null;
    throw tooMuch('nests too deeply to be read. Flatten it');
  }
  let selections = 0;
  visit(document, { SelectionSet: (node) => void (selections += node.selections.length) });
  if (selections > MAX_SELECTIONS)
    throw tooMuch(`has ${selections} selections. Use at most ${MAX_SELECTIONS}`);
  documents.set(query, document);
  return document;
}

/** Walks one operation, with its fragments spread out. */
class Meter {
  private selections = 0;
  private aliases = 0;

  constructor(
    private readonly document: DocumentNode,
    private readonly variables: Record<string, unknown>,
  ) {}

  /** The number of fields that the answer can have, if every page is full. */
  costOf({ selections }: SelectionSetNode, type: GraphQLNamedType | undefined, depthLeft: number): number {
    // This also ends a cycle of fragments.
    if ((this.selections += selections.length) > 2 * MAX_SELECTIONS)
      throw tooMuch('spreads its fragments into too many selections. Use fewer');
    let cost = 0;
    for (const selection of selections) {
      if (selection.kind === Kind.FIELD) {
        cost += this.costOfField(
          selection,
          isObjectType(type) ? type.getFields()[selection.name.value] : undefined,
          depthLeft,
        );
      } else {
        const inner =
          selection.kind === Kind.INLINE_FRAGMENT
            ? selection.selectionSet
            : this.fragmentNamed(selection.name.value);
        if (inner) cost += this.costOf(inner, type, depthLeft);
      }
    }
    return cost;
  }

  private costOfField(
    node: FieldNode,
    field: GraphQLField<unknown, unknown> | undefined,
    depthLeft: number,
  ): number {
    if (depthLeft === 0) throw tooMuch(`is nested too deeply. Keep its depth to ${MAX_DEPTH} levels`);
    if (node.alias && ++this.aliases > MAX_ALIASES)
      throw tooMuch(`has more than ${MAX_ALIASES} aliases. Split it`);
    if (!node.selectionSet) return 1;
    const isIntrospection = depthLeft === MAX_DEPTH && node.name.value.startsWith('__');
    const innerCost = this.costOf(
      node.selectionSet,
      field && getNamedType(field.type),
      isIntrospection ? MAX_INTROSPECTION_DEPTH : depthLeft - 1,
    );
    return 1 + this.pageSizeOf(node, field) * innerCost;
  }

  private pageSizeOf(node: FieldNode, field: GraphQLField<unknown, unknown> | undefined): number {
    const argument = field?.args.find(({ name }) => SIZE_ARGUMENTS.includes(name));
    if (!argument) return 1;
    const given = node.arguments?.find(({ name }) => name.value === argument.name);
    const value = (given && valueFromASTUntyped(given.value, this.variables)) ?? argument.defaultValue;
    const size = Array.isArray(value) ? value.length : typeof value === 'number' ? value : 1;
    // A size out of range gets the field's own, clearer refusal.
    return Math.min(Math.max(size, 1), MAX_PAGE_SIZE);
  }

  private fragmentNamed(name: string): SelectionSetNode | undefined {
    const fragment = this.document.definitions.find(
      (each) => each.kind === Kind.FRAGMENT_DEFINITION && each.name.value === name,
    );
    return fragment?.kind === Kind.FRAGMENT_DEFINITION ? fragment.selectionSet : undefined;
  }
}
