import type { IncomingMessage, ServerResponse } from 'node:http';
import { ApolloServer, type ApolloServerPlugin, HeaderMap } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { GraphQLSchema } from 'graphql';
import type { Caller } from '../../model/access.js';
import { isJsonObject, parseExact, stringifyExact } from '../../model/exact-json.js';
import { Fault } from '../../model/fault.js';
import type { Doorkeeper } from '../http/doorkeeper.js';
import type { Route } from '../http/http-server.js';
import { withJsonBody } from '../http/request-body.js';
import { headOf, HttpFault, sendJson } from '../http/responses.js';
import type { Services } from '../services.js';
import { Context } from './context.js';
import { formatError } from './errors.js';
import { checkOperation, MAX_TOKENS } from './operation-limits.js';

const MAX_ERRORS = 20;

/** Gives a request that failed as a whole the status that proxies and clients act on. */
const statusFromFaults: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      willSendResponse: ({ response: { body, http } }) => {
        if (body.kind === 'single' && body.singleResult.errors) {
          const errors = (body.singleResult.errors = body.singleResult.errors.slice(0, MAX_ERRORS));
          const code = (['UNAUTHENTICATED', 'UNAVAILABLE'] as const).find((each) =>
            errors.every(({ extensions }) => extensions?.code === each),
          );
          const head = code && headOf(new Fault(code, ''));
          if (head) http.status = head.status;
          for (const [name, value] of Object.entries(head?.headers ?? {}))
            http.headers.set(name, String(value));
        }
        return Promise.resolve();
      },
    }),
};

export async function startGraphql(
  schema: GraphQLSchema,
  services: Services,
  doorkeeper: Doorkeeper,
): Promise<{ route: Route; stop: () => Promise<void> }> {
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    parseOptions: { maxTokens: MAX_TOKENS },
    logger: services.logger,
    stringifyResult: stringifyExact,
    formatError: (formatted, error) => formatError(formatted, error, services.logger),
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      statusFromFaults,
    ],
  });
  await apollo.start();

  async function execute(
    request: IncomingMessage,
    response: ServerResponse,
    admission: Caller | Fault,
    body: unknown,
  ): Promise<void> {
    const operation = request.method === 'GET' ? operationInUrl(request.url!) : body;
    if (isJsonObject(operation) && typeof operation.query === 'string') {
      checkOperation(schema, operation.query, isJsonObject(operation.variables) ? operation.variables : {});
    }
    const headers = new HeaderMap();
    for (const name of ['accept', 'content-type', 'apollo-require-preflight', 'x-apollo-operation-name']) {
      const value = request.headers[name];
      if (typeof value === 'string') headers.set(name, value);
    }
    // A page of another origin cannot send this header either, so it is all the proof that Apollo's check wants.
    if (request.headers.authorization) headers.set('apollo-require-preflight', 'true');

    const search = request.method === 'GET' ? new URL(request.url!, 'http://gateway').search : '';
    const answer = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method: request.method!, headers, search, body },
      context: () => Promise.resolve(new Context(services, admission)),
    });
    if (answer.body.kind !== 'complete') throw new Error('Incremental delivery is not part of this schema.');
    sendJson(response, answer.status ?? 200, answer.body.string, Object.fromEntries(answer.headers));
  }

  const route: Route = async (request, response, path) => {
    if (path !== '/graphql') return false;
    let admission: Caller | Fault | undefined;
    try {
      const admitted = (admission = await doorkeeper.admit(request).catch(keepIfUnauthenticated));
      await withJsonBody(request, admitted instanceof Fault ? null : admitted, (body) =>
        execute(request, response, admitted, body),
      );
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      // The limit that was passed is the one for no key, so the key is what to mend.
      const fault =
        error instanceof HttpFault && error.status === 413 && admission instanceof Fault ? admission : error;
      const { status, headers } = headOf(fault);
      sendJson(
        response,
        status,
        JSON.stringify({ errors: [{ message: fault.message, extensions: { code: fault.code } }] }),
        headers,
      );
    }
    return true;
  };
  return { route, stop: () => apollo.stop() };
}

function keepIfUnauthenticated(error: unknown): Fault {
  if (error instanceof Fault && error.code === 'UNAUTHENTICATED') return error;
  throw error;
}

function operationInUrl(url: string): object {
  const parameters = new URL(url, 'http://gateway').searchParams;
  try {
    return { query: parameters.get('query'), variables: parseExact(parameters.get('variables') ?? '{}') };
  } catch {
    throw new Fault('BAD_USER_INPUT', 'The `variables` parameter is not JSON.');
  }
}
