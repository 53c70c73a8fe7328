/** One HTTP call. A receiver's failure is a value, never an exception. */
export interface AttemptResult {
  startedAt: number;
  durationMs: number;
  succeeded: boolean;
  responseStatus: number | null;
  /** The start of the answer, as well-formed text without NUL. */
  responseBody: string | null;
  /** At most 1,000 characters, free of secrets and of the URL's query. */
  error: string | null;
}

export interface Attempt extends AttemptResult {
  /** From 1, across redeliveries. */
  number: number;
}
