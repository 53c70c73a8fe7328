import type { IncomingMessage, ServerResponse } from 'node:http';
import { types } from 'node:util';
import type { Profile } from '../verify/payloads.js';
import { bodyAlreadyParsed } from '../verify/verify.js';
import { callAnswerer, type HandlerOptions, type OnWebhook } from './answer-call.js';
import { readBody } from './read-body.js';

/** A request listener for `node:http`. */
export function nodeHandler<P extends Profile = 'STANDARD'>(
  options: HandlerOptions<P>,
  onWebhook: OnWebhook<P>,
): (request: IncomingMessage, response: ServerResponse) => void {
  const answerCall = callAnswerer(options, onWebhook);
  return (request, response) => {
    const { method, headers } = request;
    answerCall({ method, headers, readBody: (maxBytes) => rawBodyOf(request, maxBytes) })
      .then((answer) => {
        // The rest of an unread body would be taken for the next request.
        if (!request.complete) response.setHeader('connection', 'close');
        response.writeHead(answer.status, answer.headers).end(answer.text);
      })
      .catch((error: unknown) => {
        console.error(error);
        response.destroy();
      });
  };
}

/** A route handler for Express. Mount it before `express.json()`, or behind `express.raw()`. */
export const expressHandler = nodeHandler;

async function rawBodyOf(request: IncomingMessage, maxBytes: number): Promise<Uint8Array> {
  if (!request.readableDidRead && !request.readableEnded) {
    return readBody(request.iterator({ destroyOnReturn: false }), maxBytes);
  }
  // Where express.raw() and frameworks that keep a copy leave the bytes.
  const { body, rawBody } = request as { body?: unknown; rawBody?: unknown };
  const bytes = [body, rawBody].find(types.isUint8Array);
  if (!bytes) throw bodyAlreadyParsed();
  return bytes;
}
