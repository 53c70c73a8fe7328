import { readFileSync } from 'node:fs';
import { buildSchema, getNamedType, isObjectType } from 'graphql';

export const schema = buildSchema(
  readFileSync(new URL('../../schema/hookwell.graphql', import.meta.url), 'utf8'),
);

export class Client {
  constructor(
    readonly url: string,
    readonly key: string | null,
  ) {}

  /** The answer as it came. A string is sent as the body itself. */
  async post(body: string | object) {
    const response = await fetch(`${this.url}/graphql`, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        ...(this.key !== null && { authorization: `Bearer ${this.key}` }),
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      ...(JSON.parse(text) as { data?: any; errors?: any[] }),
    };
  }

  /** Throws on a GraphQL error, with its `code`. */
  async request(query: string, variables: object = {}): Promise<any> {
    const { data, errors } = await this.post({ query, variables });
    if (errors) throw Object.assign(new Error(errors[0].message), { code: errors[0].extensions?.code });
    return data;
  }

  /** One root field, such as `call('tenant', { code }, 'stage')`. A mutation's `userErrors` are always selected. */
  async call(name: string, args: object = {}, selection = ''): Promise<any> {
    const mutation = schema.getMutationType()!.getFields()[name];
    const field = mutation ?? schema.getQueryType()!.getFields()[name];
    const given = field.args.filter((arg) => arg.name in args);
    const list = (items: string[]) => (items.length === 0 ? '' : `(${items.join(', ')})`);
    const fields = isObjectType(getNamedType(field.type))
      ? `{ ${selection} ${mutation ? 'userErrors { code field message }' : ''} }`
      : '';
    const query = `${mutation ? 'mutation' : 'query'} ${list(given.map((arg) => `$${arg.name}: ${arg.type}`))} {
      ${name}${list(given.map((arg) => `${arg.name}: $${arg.name}`))} ${fields}
    }`;
    return (await this.request(query, args))[name];
  }

  /** As `call`, and throws if the mutation is refused. */
  async must(name: string, args: object = {}, selection = ''): Promise<any> {
    const payload = await this.call(name, args, selection);
    if (payload.userErrors.length > 0)
      throw new Error(`${name} was refused: ${JSON.stringify(payload.userErrors)}`);
    return payload;
  }
}
