import type { Profile } from '../verify/payloads.js';
import { bodyAlreadyParsed } from '../verify/verify.js';
import { callAnswerer, type HandlerOptions, type OnWebhook } from './answer-call.js';
import { readBody } from './read-body.js';

/** A handler for servers that speak the fetch API: a `Request` in, a `Response` out. */
export function fetchHandler<P extends Profile = 'STANDARD'>(
  options: HandlerOptions<P>,
  onWebhook: OnWebhook<P>,
): (request: Request) => Promise<Response> {
  const answerCall = callAnswerer(options, onWebhook);
  return async (request) => {
    const { status, headers, text } = await answerCall({
      method: request.method,
      headers: request.headers,
      readBody: async (maxBytes) => {
        if (request.bodyUsed) throw bodyAlreadyParsed();
        return request.body ? readBody(request.body, maxBytes) : '';
      },
    });
    return new Response(text, { status, headers });
  };
}
