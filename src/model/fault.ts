export type FaultCode =
  'UNAUTHENTICATED' | 'FORBIDDEN' | 'BAD_USER_INPUT' | 'CURSOR_EXPIRED' | 'RATE_LIMITED' | 'UNAVAILABLE';

/** A fault of the request as a whole. Its message is written for the caller; its cause is for the log. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly code: FaultCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Stops the start. The message is one line that says what to mend. */
export class StartError extends Error {
  override readonly name = 'StartError';
}

export function isUnavailable(error: unknown): boolean {
  return error instanceof Fault && error.code === 'UNAVAILABLE';
}

/** The innermost cause in words. A refused connection has only a code. */
export function describeError(error: unknown): string {
  const { message, code, cause } = Object(error) as { message?: string; code?: string; cause?: unknown };
  if (cause !== undefined) return describeError(cause);
  return message || code || String(error);
}
