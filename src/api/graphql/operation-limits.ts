import {
  type DocumentNode,
  type FieldNode,
  getNamedType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  isObjectType,
  Kind,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { MAX_PAGE_SIZE } from '../../model/page.js';
import { MAX_SELECTIONS, readDocument, tooMuch } from './common/read-document.js';
import { checkRepeats } from './common/variable-limits.js';

export { MAX_TOKENS } from './common/read-document.js';

const MAX_OPERATIONS = 50;
const MAX_ALIASES = 30;
const MAX_DEPTH = 12;
/** The standard introspection query unwraps types to a depth that no other query needs. */
const MAX_INTROSPECTION_DEPTH = 24;
const MAX_COST = 1_000_000;
const SIZE_ARGUMENTS = ['first', 'last', 'ids'];

/**
 * Refuses an operation that asks too much. It runs before validation, whose own cost grows with the square
 * of the number of fields, and leaves every other mistake to it. Returns the document, or null for a syntax error.
 */
export function checkOperation(
  schema: GraphQLSchema,
  query: string,
  variables: Record<string, unknown> = {},
): DocumentNode | null {
  const read = readDocument(query);
  if (read === null) return null;
  const { document } = read;
  const operations = document.definitions.filter((each) => each.kind === Kind.OPERATION_DEFINITION);
  if (operations.length > MAX_OPERATIONS)
    throw tooMuch(`is one of more than ${MAX_OPERATIONS} in its document. Send it alone`);
  for (const operation of operations) {
    const defaults = (operation.variableDefinitions ?? []).flatMap(({ variable, defaultValue }) =>
      defaultValue ? [[variable.name.value, valueFromASTUntyped(defaultValue)] as const] : [],
    );
    const values = defaults.length === 0 ? variables : { ...Object.fromEntries(defaults), ...variables };
    checkRepeats(read, values);
    const root = schema.getRootType(operation.operation) ?? undefined;
    const cost = new Meter(document, values).costOf(operation.selectionSet, root, MAX_DEPTH);
    if (cost > MAX_COST)
      throw tooMuch(`could return ${cost} fields, and the cost limit is ${MAX_COST}. Ask for smaller pages`);
  }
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
