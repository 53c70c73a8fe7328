import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { Fault } from '../../model/fault.js';
import type { Logger } from '../../telemetry/logger.js';
import { reporter } from '../../telemetry/report-error.js';
import { INTERNAL_ERROR } from '../http/responses.js';

const MAX_MESSAGE_LENGTH = 1000;

/** Only a Fault's message and GraphQL's own words reach a client: no stack, no SQL, no rejected value. */
export function formatError(
  formatted: GraphQLFormattedError,
  error: unknown,
  logger: Logger,
): GraphQLFormattedError {
  const { locations, path } = formatted;
  const cause = unwrapResolverError(error);
  if (cause instanceof Fault)
    return { message: cause.message, locations, path, extensions: { code: cause.code } };
  if (path === undefined && cause instanceof GraphQLError) {
    const code = formatted.extensions?.code ?? 'BAD_USER_INPUT';
    return {
      message: withoutValues(formatted.message).slice(0, MAX_MESSAGE_LENGTH),
      locations,
      extensions: { code },
    };
  }
  reporter(logger, 'graphql')(cause);
  return { message: INTERNAL_ERROR, locations, path, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

/** GraphQL quotes the input that it rejects, and with it any secret that lies beside the mistake. */
export function withoutValues(message: string): string {
  return message
    .replace(
      /got invalid value .*?( at "[\w.[\]]+")?; (?=Field "|Expected |\w+ cannot represent|Value "|Enum ")/s,
      'got an invalid value$1; ',
    )
    .replace(/(cannot represent (?:a )?(?:non[- ][\w -]+ )?value): .*/s, '$1.')
    .replace(/^(Expected value of type "[^"]+"), found (?!null).*/s, '$1.')
    .replace(/(String) ".*"\.$/s, '$1.');
}
