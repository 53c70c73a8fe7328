import type { ServerResponse } from 'node:http';
import { z } from 'zod';
import { USER_ERROR_CODES, type UserError, type UserErrorCode, userError } from '../../model/user-error.js';
import { sendProblem } from '../http/responses.js';

const MAX_ERRORS = 20;

const STATUSES: Record<UserErrorCode, number> = {
  NOT_GRANTED: 403,
  NOT_FOUND: 404,
  ALREADY_EXISTS: 409,
  IDEMPOTENCY_CONFLICT: 409,
  INVALID: 422,
  TOO_LARGE: 422,
  DESTINATION_NOT_ALLOWED: 422,
  VERIFICATION_FAILED: 422,
};

export const FIELD_ERROR = z
  .object({
    code: z.enum(USER_ERROR_CODES),
    field: z.array(z.string()).nullable().describe('The path to the input at fault.'),
    message: z.string().describe('What is wrong, and how to mend it.'),
  })
  .meta({ id: 'FieldError' });

export const PROBLEM = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe('What is wrong, and how to mend it.'),
    code: z.string().optional().describe('For programs: the same codes as in the GraphQL API.'),
    errors: z.array(FIELD_ERROR).optional().describe(`Each fault of the input, up to ${MAX_ERRORS}.`),
  })
  .meta({ id: 'Problem', description: 'An error, as in RFC 9457.' });

/** Ends a request whose input is at fault. The first error decides the status, unless one is given. */
export class Refusal extends Error {
  constructor(
    readonly errors: UserError[],
    readonly status = STATUSES[errors[0]!.code],
  ) {
    super(errors[0]!.message);
  }
}

export function notFound(message: string, status?: number): Refusal {
  return new Refusal([userError('NOT_FOUND', null, message)], status);
}

/** Paths start at a mutation's `input` argument, which here is the body itself. */
export function withinBody(errors: readonly UserError[]): UserError[] {
  return errors.map(({ field, ...error }) => {
    const path = field?.[0] === 'input' ? field.slice(1) : field;
    return { ...error, field: path?.length ? path : null };
  });
}

export function sendRefusal(response: ServerResponse, { errors, status }: Refusal): void {
  const { code, field, message } = errors[0]!;
  sendProblem(response, status, {
    detail: field ? `${field.join('.')}: ${message}` : message,
    code: status === 400 ? 'BAD_USER_INPUT' : code,
    errors: errors.slice(0, MAX_ERRORS),
  });
}
