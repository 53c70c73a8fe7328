import { getNamedType, type GraphQLField, type GraphQLType, isObjectType } from 'graphql';
import { type Client, schema } from '../support/client.js';

export function rootField(name: string): { kind: string; field: GraphQLField<unknown, unknown> } {
  for (const kind of ['query', 'mutation', 'subscription'] as const) {
    const field = schema.getRootType(kind as any)!.getFields()[name];
    if (field) return { kind, field };
  }
  throw new Error(`The schema has no root field ${name}.`);
}

/** Every field below a type, to any depth. The schema has no cycles. */
function everythingIn(type: GraphQLType): string {
  const named = getNamedType(type);
  if (!isObjectType(named)) return '';
  const fields = Object.values(named.getFields()).map((field) => field.name + everythingIn(field.type));
  return ` { ${fields.join(' ')} }`;
}

/** An operation that asks for all that a root field leads to. */
export function operationOf(name: string, variables: object) {
  const { kind, field } = rootField(name);
  const given = field.args.filter((arg) => arg.name in variables);
  const list = (items: string[]) => (items.length === 0 ? '' : `(${items.join(', ')})`);
  const declared = list(given.map((arg) => `$${arg.name}: ${arg.type}`));
  const passed = list(given.map((arg) => `${arg.name}: $${arg.name}`));
  return { query: `${kind} ${declared} { ${name}${passed}${everythingIn(field.type)} }`, variables };
}

/** `outcome` is the code of the first error or refusal, or else SERVED. */
export async function ask(client: Client, name: string, variables: object) {
  const answer = await client.post(operationOf(name, variables));
  const code = answer.errors?.[0].extensions.code ?? answer.data[name]?.userErrors?.[0]?.code;
  return { ...answer, outcome: (code ?? 'SERVED') as string };
}
