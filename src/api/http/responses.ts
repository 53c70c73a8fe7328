import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { STATUS_CODES } from 'node:http';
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

export function sendJson(
  response: ServerResponse,
  status: number,
  json: string,
  headers: OutgoingHttpHeaders = {},
): void {
  const body = Buffer.from(json);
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
