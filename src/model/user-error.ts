export const USER_ERROR_CODES = [
  'INVALID',
  'NOT_FOUND',
  'ALREADY_EXISTS',
  'TOO_LARGE',
  'NOT_GRANTED',
  'DESTINATION_NOT_ALLOWED',
  'VERIFICATION_FAILED',
  'IDEMPOTENCY_CONFLICT',
] as const;
export type UserErrorCode = (typeof USER_ERROR_CODES)[number];

export type FieldPath = readonly (string | number)[];

/** A refusal that the caller can mend. Refusals are returned; faults are thrown. */
export interface UserError {
  code: UserErrorCode;
  field: string[] | null;
  message: string;
}

/** What a mutation answers: its result, or the reasons why nothing was stored. */
export type Outcome<Result> = Partial<Result> & { userErrors: UserError[] };

export function userError(code: UserErrorCode, field: FieldPath | null, message: string): UserError {
  return { code, field: field && field.map(String), message };
}

export function refuse(
  code: UserErrorCode,
  field: FieldPath | null,
  message: string,
): { userErrors: UserError[] } {
  return { userErrors: [userError(code, field, message)] };
}

/** Puts errors whose paths start inside an argument under that argument's name. */
export function under(prefix: FieldPath, errors: UserError[]): UserError[] {
  return errors.map(({ code, field, message }) => userError(code, [...prefix, ...(field ?? [])], message));
}

/** Quotes a user's text for a message: escaped, and short enough to read. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
