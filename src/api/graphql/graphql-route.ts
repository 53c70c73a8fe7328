import type { IncomingMessage, ServerResponse } from 'node:http';
import { HeaderMap } from '@apollo/server';
import { getOperationAST, type GraphQLSchema, OperationTypeNode } from 'graphql';
import type { Caller } from '../../model/access.js';
import { isJsonObject, parseExact } from '../../model/exact-json.js';
import { Fault } from '../../model/fault.js';
import { Semaphore } from '../../model/semaphore.js';
import type { Doorkeeper } from '../http/doorkeeper.js';
import type { Route } from '../http/http-server.js';
import { withJsonBody } from '../http/request-body.js';
import { headOf, HttpFault, sendJson } from '../http/responses.js';
import type { Services } from '../services.js';
import { createApollo } from './common/apollo.js';
import { fitFields } from './common/fit-fields.js';
import { checkVariables } from './common/variable-limits.js';
import { Context } from './context.js';
import { checkOperation } from './operation-limits.js';

const LONG_QUERY = 4096;
/** A parsed query takes up to a hundred times the space of its text, far more than parsed variables do. */
const longQueries = new Semaphore(1024 * 1024);

export async function startGraphql(
  schema: GraphQLSchema,
  services: Services,
  doorkeeper: Doorkeeper,
): Promise<{ route: Route; stop: () => Promise<void> }> {
  fitFields(schema);
  const apollo = createApollo(schema, services.logger);
  await apollo.start();

  async function execute(
    request: IncomingMessage,
    response: ServerResponse,
    admission: Caller | Fault,
    body: unknown,
  ): Promise<void> {
    const operation = request.method === 'GET' ? operationInUrl(request.url!) : body;
    if (isJsonObject(operation)) checkRequest(schema, operation);

    const headers = new HeaderMap();
    for (const name of ['accept', 'content-type', 'apollo-require-preflight', 'x-apollo-operation-name']) {
      const value = request.headers[name];
      if (typeof value === 'string') headers.set(name, value);
    }
    // A page of another origin cannot send this header either, so it is all the proof that Apollo's check wants.
    if (request.headers.authorization) headers.set('apollo-require-preflight', 'true');

    const search = request.method === 'GET' ? new URL(request.url!, 'http://gateway').search : '';
    const context = new Context(services, admission);
    const answer = await context.budget.answering(() =>
      apollo.executeHTTPGraphQLRequest({
        httpGraphQLRequest: { method: request.method!, headers, search, body },
        context: () => Promise.resolve(context),
      }),
    );
    if (answer.body.kind !== 'complete') throw new Error('Incremental delivery is not part of this schema.');
    sendJson(response, answer.status ?? 200, answer.body.string, Object.fromEntries(answer.headers));
  }

  const route: Route = async (request, response, path) => {
    if (path !== '/graphql') return false;
    let admission: Caller | Fault | undefined;
    try {
      const admitted = (admission = await doorkeeper.admit(request).catch(keepIfUnauthenticated));
      const caller = admitted instanceof Fault ? null : admitted;
      await withJsonBody(request, caller, (body) => {
        const work = (): Promise<void> => execute(request, response, admitted, body);
        const length = isJsonObject(body) && typeof body.query === 'string' ? body.query.length : 0;
        // An integration has little room already, and must not hold up others while it waits for a receiver.
        return length > LONG_QUERY && caller?.kind !== 'INTEGRATION' ? longQueries.run(length, work) : work();
      });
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

function checkRequest(schema: GraphQLSchema, given: Record<string, unknown>): void {
  const { query, operationName } = given;
  if (typeof query !== 'string') return;
  const variables = isJsonObject(given.variables) ? given.variables : {};
  const document = checkOperation(schema, query, variables);
  const operation =
    document && getOperationAST(document, typeof operationName === 'string' ? operationName : null);
  if (operation?.operation === OperationTypeNode.SUBSCRIPTION)
    throw new Fault('BAD_USER_INPUT', 'Send subscriptions over a WebSocket to this URL, with graphql-ws.');
  if (operation) checkVariables(schema, operation, variables);
}

function keepIfUnauthenticated(error: unknown): Fault {
  if (error instanceof Fault && error.code === 'UNAUTHENTICATED') return error;
  throw error;
}

function operationInUrl(url: string): object {
  const parameters = new URL(url, 'http://gateway').searchParams;
  try {
    return { ...Object.fromEntries(parameters), variables: parseExact(parameters.get('variables') ?? '{}') };
  } catch {
    throw new Fault('BAD_USER_INPUT', 'The `variables` parameter is not JSON.');
  }
}
