import { ArgsType, type ClassType, Int, ObjectType } from 'type-graphql';
import { OptionalField, RequiredField } from './decorators.js';

@ObjectType({ description: 'Where a page ends.' })
class PageInfo {
  @RequiredField(() => Boolean, 'Whether more follows.') hasNextPage!: boolean;
  @OptionalField(() => String, 'Pass it as `after` to get the next page. Null on an empty page.') endCursor!:
    string | null;
}

@ArgsType()
export class PageArgs {
  @OptionalField(() => Int, 'The size of the page, from 1 to 1000.', 50) first!: number;
  @OptionalField(() => String, 'The `endCursor` of the page before.') after?: string | null;
}

export function connectionOf(name: string, nodeType: ClassType): ClassType {
  @ObjectType(`${name}Connection`, { description: `A page of \`${name}\`.` })
  class Connection {
    @RequiredField(() => [nodeType], "The page's items.") nodes!: unknown[];
    @RequiredField(() => PageInfo, 'How to go on.') pageInfo!: PageInfo;
  }
  return Connection;
}
