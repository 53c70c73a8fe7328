import type { Client } from '../support/client.js';

/** Every page of a connection, as lists of nodes. */
export async function walkPages(client: Client, list: string, args: object, selection = 'id') {
  const pages: any[][] = [];
  for (let after, hasNextPage = true; hasNextPage;) {
    const page: any = await client.call(
      list,
      { ...args, after },
      `nodes { ${selection} } pageInfo { hasNextPage endCursor }`,
    );
    pages.push(page.nodes);
    ({ hasNextPage, endCursor: after } = page.pageInfo);
  }
  return pages;
}
