import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { request } from 'undici';
import { MINUTE } from '../../model/clock.js';
import { describeError } from '../../model/fault.js';
import { readBody } from '../../receiver/handlers/read-body.js';

export interface Answer {
  status: number;
  headers?: IncomingHttpHeaders;
  body?: Buffer | string;
  /** Why the call was refused, or could not be forwarded. */
  error?: string;
}

const MAX_ANSWER_BYTES = 2 ** 20;
const OF_ONE_HOP = /^(host|connection|keep-alive|transfer-encoding|content-length|te|upgrade|expect)$/;

/** Passes a call on with its bytes and headers, so that the signature still holds, and brings back the answer. */
export async function forward(url: string, call: IncomingMessage, body: Buffer): Promise<Answer> {
  try {
    const response = await request(url, {
      method: call.method,
      headers: endToEnd(call.headers),
      body,
      signal: AbortSignal.timeout(MINUTE),
    });
    // The status is the outcome, also when the body is endless or breaks off.
    const answer = await readBody(response.body, MAX_ANSWER_BYTES).catch(() => '');
    return { status: response.statusCode, headers: endToEnd(response.headers), body: answer };
  } catch (cause) {
    const error = `Cannot forward: ${describeError(cause)}`;
    return { status: 502, body: error, error };
  }
}

function endToEnd(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_HOP.test(name)));
}
