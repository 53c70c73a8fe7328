import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { Fault } from '../../model/fault.js';
import type { Logger } from '../../telemetry/logger.js';
import { reporter } from '../../telemetry/report-error.js';
import { INTERNAL_ERROR } from '../http/responses.js';

const MAX_MESSAGE_LENGTH = 1000;
const MAX_LOCATIONS = 10;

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
  // A null variable in a place that needs a value is only found while its field runs.
  const isBadArgument = cause instanceof GraphQLError && cause.message.startsWith('Argument "');
  if (isBadArgument || (path === undefined && cause instanceof GraphQLError)) {
    const given = formatted.extensions?.code;
    const code = given === undefined || given === 'INTERNAL_SERVER_ERROR' ? 'BAD_USER_INPUT' : given;
    return {
      message: withoutValues(formatted.message).slice(0, MAX_MESSAGE_LENGTH),
      locations: locations?.slice(0, MAX_LOCATIONS),
      path,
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
      /got invalid value .*(?=; (?:Field "|Expected |\w+ cannot represent|Value "|Enum "))/s,
      (rejected) => {
        const place = / at "[\w.[\]]+"$/.exec(rejected.slice(-MAX_MESSAGE_LENGTH))?.[0];
        return `got an invalid value${place ?? ''}`;
      },
    )
    .replace(/(cannot represent (?:a )?(?:non[- ][\w -]+ )?value): .*/s, '$1.')
    .replace(/ID cannot represent value\.$/, '$& Give it as a string.')
    .replace(/^(Expected value of type "[^"]+"), found (?!null).*/s, '$1.')
    .replace(
      /^(Argument "\w+" has) invalid value .*/s,
      '$1 a variable that is null where a value is required.',
    )
    .replace(/^(Syntax Error: .*?(?:String|Name)) ".*"\.$/s, '$1.');
}
