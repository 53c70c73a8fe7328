import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { STATUS_CODES } from 'node:http';
import { SECOND } from '../../model/clock.js';
import { Fault, type FaultCode } from '../../model/fault.js';

/** A fault that needs another status than its code's usual one, or a header. */
export class HttpFault extends Fault {
  constructor(
    code: FaultCode,
    message: string,
    readonly status: number,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(code, message);
  }
}

const STATUSES: Record<FaultCode, number> = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  CURSOR_EXPIRED: 410,
  RATE_LIMITED: 429,
  UNAVAILABLE: 503,
};

export const INTERNAL_ERROR = "Something went wrong inside the gateway. The gateway's log has the cause.";

export function headOf(fault: Fault): { status: number; headers: OutgoingHttpHeaders } {
  if (fault instanceof HttpFault) return fault;
  const headers = { UNAUTHENTICATED: { 'www-authenticate': 'Bearer' }, UNAVAILABLE: { 'retry-after': '1' } }[
    fault.code as string
  ];
  return { status: STATUSES[fault.code], headers: headers ?? {} };
}

const LARGE_ANSWER_BYTES = 1024 * 1024;
const MAX_UNSENT_BYTES = 256 * 1024 * 1024;
const STALL_DEADLINE = 30 * SECOND;
let unsentBytes = 0;

/** An answer stays in memory until its client has read it, which a client need never do. */
function holdUntilSent(response: ServerResponse, bytes: number): void {
  const { socket } = response.req;
  if (socket.destroyed) return;
  if (unsentBytes + bytes > MAX_UNSENT_BYTES) {
    throw new Fault(
      'UNAVAILABLE',
      'The gateway has too many large answers under way. Try again in a moment, or ask for less.',
    );
  }
  let held = bytes;
  unsentBytes += held;
  // A pipelined response that never got the socket is not told when that closes.
  const release = (): void => {
    unsentBytes -= held;
    held = 0;
    response.off('close', release);
    socket.off('close', release);
  };
  response.on('close', release).setTimeout(STALL_DEADLINE);
  socket.on('close', release);
}

/** Throws UNAVAILABLE, before writing anything, if there is no room for a large answer. */
export function sendJson(
  response: ServerResponse,
  status: number,
  json: string,
  headers: OutgoingHttpHeaders = {},
): void {
  const body = Buffer.from(json);
  if (body.length > LARGE_ANSWER_BYTES) holdUntilSent(response, body.length);
  response.writeHead(status, {
    'content-type': 'application/json; charset=utf-8',
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    'content-length': body.length,
    ...headers,
  });
  response.end(body);
}

/** RFC 9457. */
export function sendProblem(
  response: ServerResponse,
  status: number,
  members: { detail: string; [name: string]: unknown },
  headers: OutgoingHttpHeaders = {},
): void {
  const problem = { type: 'about:blank', title: STATUS_CODES[status], status, ...members };
  sendJson(response, status, JSON.stringify(problem), {
    ...headers,
    'content-type': 'application/problem+json',
  });
}
