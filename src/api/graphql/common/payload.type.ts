import { ObjectType } from 'type-graphql';
import type { UserErrorCode } from '../../../model/user-error.js';
import { OptionalField, RequiredField } from './decorators.js';
import { enumOf } from './enums.js';

const UserErrorCodeEnum = enumOf<UserErrorCode>('UserErrorCode', 'The kind of a refusal.', {
  INVALID: 'The value cannot be used.',
  NOT_FOUND: 'It names something that does not exist, or that this key may not see.',
  ALREADY_EXISTS: 'It would repeat something that must be unique.',
  TOO_LARGE: 'It is over a limit.',
  NOT_GRANTED: 'No grant or key allows it.',
  DESTINATION_NOT_ALLOWED: 'The URL is private, or plain HTTP.',
  VERIFICATION_FAILED: 'The receiver did not pass the endpoint check.',
  IDEMPOTENCY_CONFLICT: 'The idempotency key was used for other content.',
});

@ObjectType('UserError', {
  description:
    'A refusal that the caller can mend. Faults of the request as a whole are GraphQL errors with `extensions.code`: ' +
    'UNAUTHENTICATED, FORBIDDEN, BAD_USER_INPUT, CURSOR_EXPIRED, RATE_LIMITED or UNAVAILABLE.',
})
export class UserErrorType {
  @RequiredField(() => UserErrorCodeEnum, 'For programs.') code!: UserErrorCode;
  @OptionalField(() => [String], 'The path to the input at fault.') field!: string[] | null;
  @RequiredField(() => String, 'What is wrong, and how to mend it.') message!: string;
}

/** What every mutation's answer has. */
@ObjectType()
export abstract class Payload {
  @RequiredField(() => [UserErrorType], 'Why the mutation was refused. Empty on success.')
  userErrors!: UserErrorType[];
}
