import type { Server } from 'node:http';
import {
  type ExecutionArgs,
  getOperationAST,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLSchema,
  OperationTypeNode,
  parse,
  validate,
} from 'graphql';
import {
  CloseCode,
  type Context as Connection,
  handleProtocols,
  makeServer,
  type SubscribePayload,
} from 'graphql-ws';
import { type WebSocket, WebSocketServer } from 'ws';
import type { Caller } from '../../model/access.js';
import { SECOND } from '../../model/clock.js';
import { exactMessages } from '../../model/exact-json.js';
import { Fault } from '../../model/fault.js';
import { reporter } from '../../telemetry/report-error.js';
import { bearerOf, type Doorkeeper, missingKey } from '../http/doorkeeper.js';
import type { Services } from '../services.js';
import { Context } from './context.js';
import { formatError } from './errors.js';
import { checkOperation, MAX_TOKENS } from './operation-limits.js';

const MAX_MESSAGE_BYTES = 64 * 1024;
const MAX_OPERATIONS = 20;
/** The default of 3 s would turn clients away whenever the process is busy. */
const WAIT_FOR_INIT = 10 * SECOND;
const PING_INTERVAL = 20 * SECOND;

type Parameters = Record<string, unknown>;
type Client = Connection<Parameters, { authorization: string | undefined }>;

/** Serves GraphQL subscriptions over graphql-ws at /graphql. Returns what closes every socket. */
export function serveWebSockets(
  server: Server,
  schema: GraphQLSchema,
  services: Services,
  doorkeeper: Doorkeeper,
): () => void {
  const format = (error: GraphQLError): GraphQLFormattedError =>
    formatError(error.toJSON(), error, services.logger);

  // A browser sends its client certificate to a socket that any page opens, so only keys count here.
  const presentedBy = ({
    connectionParams: given,
    extra,
  }: Client): { bearer: string | null; certificate: null } => {
    const authorization = given?.authorization ?? given?.Authorization ?? extra.authorization;
    return {
      bearer: bearerOf(typeof authorization === 'string' ? authorization : undefined),
      certificate: null,
    };
  };

  async function prepare(
    client: Client,
    { query, variables, operationName }: SubscribePayload,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    if (Object.keys(client.subscriptions).length > MAX_OPERATIONS)
      throw new Fault('RATE_LIMITED', `A socket may have ${MAX_OPERATIONS} subscriptions at once.`);
    const caller = await doorkeeper.admitPresented(presentedBy(client));
    checkOperation(schema, query, variables ?? {});
    const document = parse(query, { maxTokens: MAX_TOKENS });
    const errors = validate(schema, document);
    if (errors.length > 0) return errors;
    // Their variables would have been rounded by the protocol's JSON parser.
    if (getOperationAST(document, operationName)?.operation === OperationTypeNode.MUTATION)
      throw new Fault('BAD_USER_INPUT', 'Send mutations by HTTP POST.');

    const currentCaller = async (): Promise<Caller> =>
      (await doorkeeper.authenticator.identify(presentedBy(client))) ?? Promise.reject(missingKey());
    const contextValue = new Context(services, caller, currentCaller);
    if (getOperationAST(document, operationName)?.operation === OperationTypeNode.SUBSCRIPTION)
      contextValue.bytesLeft = Infinity;
    return { schema, document, operationName, variableValues: variables, contextValue };
  }

  const protocol = makeServer<Parameters, Client['extra']>({
    // eslint-disable-next-line @typescript-eslint/unbound-method -- JSON.stringify supplies its `this`.
    jsonMessageReplacer: exactMessages.replacer,
    connectionInitWaitTimeout: WAIT_FOR_INIT,
    onConnect: async (client) => {
      services.deliveryWatch.listen();
      await doorkeeper.admitPresented(presentedBy(client));
    },
    onSubscribe: (client, _id, payload) =>
      prepare(client, payload).catch((error: Error) => [asGraphQLError(error)]),
    // graphql-ws wraps what ends a running subscription in an error that has no place in the query.
    onError: (_client, _id, _payload, errors) =>
      errors.map((error) => format(error.locations ? error : asGraphQLError(error.originalError ?? error))),
    onNext: (_client, _id, _payload, _args, { data, errors }) => ({ data, errors: errors?.map(format) }),
  });

  function closeOnFault(socket: WebSocket, error: unknown): void {
    if (!(error instanceof Fault)) reporter(services.logger, 'web socket')(error);
    const code = error instanceof Fault ? error.code : 'INTERNAL_SERVER_ERROR';
    // 1013 asks the client to try again later.
    socket.close(
      code === 'UNAUTHENTICATED'
        ? CloseCode.Forbidden
        : error instanceof Fault
          ? 1013
          : CloseCode.InternalServerError,
      code,
    );
  }

  const sockets = new WebSocketServer({
    noServer: true,
    path: '/graphql',
    maxPayload: MAX_MESSAGE_BYTES,
    handleProtocols,
  });
  server.on('upgrade', (request, rawSocket, head) => {
    sockets.handleUpgrade(request, rawSocket, head, (socket) => {
      const onClosed = protocol.opened(
        {
          protocol: socket.protocol,
          // Waiting for the write holds a slow client's feed back.
          send: (json) => new Promise((resolve) => socket.send(exactMessages.restore(json), () => resolve())),
          close: (code, reason) => socket.close(code, reason),
          onMessage: (handle) =>
            socket.on(
              'message',
              (data: Buffer) => void handle(data.toString()).catch((error) => closeOnFault(socket, error)),
            ),
        },
        { authorization: request.headers.authorization },
      );
      const stopPinging = keepAlive(socket);
      socket.on('error', () => socket.terminate());
      socket.once('close', (code, reason) => {
        stopPinging();
        onClosed(code, reason.toString()).catch(reporter(services.logger, 'web socket'));
      });
    });
  });

  return () => {
    sockets.close();
    for (const socket of sockets.clients) {
      socket.close(1001, 'The gateway is stopping.');
      setTimeout(() => socket.terminate(), SECOND).unref();
    }
  };
}

/** Without a path, `formatError` would take it for the client's mistake, and pass its message on. */
function asGraphQLError(error: Error): GraphQLError {
  return error instanceof GraphQLError
    ? error
    : new GraphQLError(error.message, { originalError: error, path: [] });
}

function keepAlive(socket: WebSocket): () => void {
  let hasAnswered = true;
  socket.on('pong', () => (hasAnswered = true));
  const timer = setInterval(() => {
    if (hasAnswered) socket.ping();
    else socket.terminate();
    hasAnswered = false;
  }, PING_INTERVAL);
  return () => clearInterval(timer);
}
