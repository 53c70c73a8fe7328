import { positiveNumber } from '../check-options.js';
import { invalidOptions, ReceiverError, type ReceiverErrorCode } from '../receiver-error.js';
import type { Profile } from '../verify/payloads.js';
import { createVerifier } from '../verify/verify.js';
import type { IncomingCall, VerifyOptions, Webhook } from '../verify/webhook.js';

export interface HandlerOptions<P extends Profile = Profile> extends VerifyOptions<P> {
  /** A larger body gets 413. Default: 16 MiB. */
  maxBodyBytes?: number;
  /** Hears why a call was not answered with 200. Default: what causes a 5xx goes to `console.error`. */
  onError?: (error: unknown, status: number) => void;
}

/** Gets each verified event. The call is answered with 200 when it returns, and with 500 if it throws. */
export type OnWebhook<P extends Profile = Profile> = (webhook: Webhook<P>) => unknown;

export interface Answer {
  status: number;
  headers: Record<string, string>;
  text: string;
}

interface UnreadCall {
  method: string | undefined;
  headers: IncomingCall['headers'];
  readBody(maxBytes: number): Promise<IncomingCall['body']>;
}

const STATUSES: Partial<Record<ReceiverErrorCode, number>> = {
  BODY_INVALID: 400,
  SIGNATURE_MISSING: 401,
  SIGNATURE_INVALID: 401,
  TIMESTAMP_OUT_OF_RANGE: 401,
  BODY_TOO_LARGE: 413,
  KEYS_UNAVAILABLE: 503,
};

/** All that the handlers share. Success is always 200, the one status that every profile accepts. */
export function callAnswerer<P extends Profile>(
  options: HandlerOptions<P>,
  onWebhook: OnWebhook<P>,
): (call: UnreadCall) => Promise<Answer> {
  const verify = createVerifier(options);
  const { maxBodyBytes = 16 * 2 ** 20, onError = logFault } = options;
  positiveNumber('maxBodyBytes', maxBodyBytes);
  if (typeof onWebhook !== 'function') throw invalidOptions('The second argument must be a function.');

  const fail = (error: unknown, status: number, text: string): Answer => {
    onError(error, status);
    return answer(status, text);
  };

  return async (call) => {
    if (call.method !== 'POST' && call.method !== 'PUT') {
      return answer(405, 'Webhooks come by POST or PUT.', { allow: 'POST, PUT' });
    }
    let webhook: Webhook<P> | undefined;
    try {
      webhook = await verify({ headers: call.headers, body: await call.readBody(maxBodyBytes) });
      if (!webhook.probe) await onWebhook(webhook);
      return answer(200, '', webhook.probe?.headers);
    } catch (error) {
      // The gateway shows the answer beside the attempt. The application's own errors stay private.
      return !webhook && error instanceof ReceiverError
        ? fail(error, STATUSES[error.code] ?? 500, `${error.code}: ${error.message}`)
        : fail(error, 500, 'The receiver failed to process the webhook.');
    }
  };
}

function answer(status: number, text: string, headers: Record<string, string> = {}): Answer {
  return { status, text, headers: { 'content-type': 'text/plain; charset=utf-8', ...headers } };
}

/** Anybody can cause a 4xx, so those must not fill a log. */
function logFault(error: unknown, status: number): void {
  if (status >= 500) console.error(error);
}
