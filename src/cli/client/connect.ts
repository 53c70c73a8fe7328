import type { GraphqlClient } from './graphql-client.js';
import type { ClientOptions } from './options.js';

/** Loads the HTTP stack only now, so that a command's file can import this and `--help` stays quick. */
export async function connect(options: ClientOptions): Promise<GraphqlClient> {
  const { connectionOf } = await import('./connection.js');
  const { GraphqlClient } = await import('./graphql-client.js');
  return new GraphqlClient(connectionOf(options));
}
