export type ReceiverErrorCode =
  | 'INVALID_OPTIONS'
  | 'SIGNATURE_MISSING'
  | 'SIGNATURE_INVALID'
  | 'TIMESTAMP_OUT_OF_RANGE'
  | 'KEYS_UNAVAILABLE'
  | 'BODY_INVALID'
  | 'BODY_TOO_LARGE'
  | 'BODY_ALREADY_PARSED'
  | 'GATEWAY_UNAVAILABLE'
  | 'GATEWAY_REFUSED';

/** Every failure of this library. `code` is stable; the message says what to mend. */
export class ReceiverError extends Error {
  override readonly name = 'ReceiverError';

  constructor(
    readonly code: ReceiverErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function invalidOptions(message: string): ReceiverError {
  return new ReceiverError('INVALID_OPTIONS', message);
}
