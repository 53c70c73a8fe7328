import { ApolloServer, type ApolloServerOptions, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { type DocumentNode, type GraphQLSchema, OperationTypeNode } from 'graphql';
import { stringifyExact } from '../../../model/exact-json.js';
import { Fault } from '../../../model/fault.js';
import type { Logger } from '../../../telemetry/logger.js';
import { headOf } from '../../http/responses.js';
import type { Context } from '../context.js';
import { formatError } from '../errors.js';
import { answerTooLarge } from './answer-budget.js';
import { cacheByQuery, MAX_TOKENS } from './read-document.js';

const MAX_ERRORS = 20;

/** Gives a request that failed as a whole the status that proxies and clients act on. */
const wholeRequestFaults: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      willSendResponse: ({ contextValue, operation, response: { body, http } }) => {
        if (body.kind !== 'single') return Promise.resolve();
        // A mutation has happened, so it keeps whatever answer it has.
        if (contextValue.budget.bytesLeft < 0 && operation?.operation === OperationTypeNode.QUERY) {
          const { message, code } = answerTooLarge();
          body.singleResult = { data: null, errors: [{ message, extensions: { code } }] };
        }
        if (body.singleResult.errors) {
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

/** Apollo's own store weighs the syntax tree, and overlooks the text and the comments that the tree keeps alive. */
function documentStore(): ApolloServerOptions<Context>['documentStore'] {
  const documents = cacheByQuery<DocumentNode>(({ loc }) => loc!.source.body.length);
  return {
    get: (key) => Promise.resolve(documents.get(key)),
    set: (key, document) => Promise.resolve(void documents.set(key, document)),
    delete: (key) => Promise.resolve(documents.delete(key)),
  };
}

export function createApollo(schema: GraphQLSchema, logger: Logger): ApolloServer<Context> {
  return new ApolloServer<Context>({
    schema,
    introspection: true,
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    parseOptions: { maxTokens: MAX_TOKENS },
    documentStore: documentStore(),
    logger,
    stringifyResult: stringifyExact,
    formatError: (formatted, error) => formatError(formatted, error, logger),
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      wholeRequestFaults,
    ],
  });
}
