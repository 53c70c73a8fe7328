import { z } from 'zod';
import { HOUR, SECOND } from '../model/clock.js';
import { describeStatus, isSuccess } from './describe-status.js';
import type { NoAnswer, Reply } from './exchange.js';

export interface IssuedToken {
  token: string;
  lifetime: number;
}

const LIFETIME_IF_UNSTATED = HOUR;

const tokenAnswer = z.object({
  access_token: z.string().regex(/^[\x21-\x7e]+$/),
  // Some providers write the number as a string.
  expires_in: z
    .union([z.number(), z.string().regex(/^\d+$/).transform(Number)])
    .nullable()
    .catch(null),
});

/** Only the codes of RFC 6749, section 5.2, are repeated: free text could quote the parameters. */
const errorAnswer = z.object({
  error: z.enum([
    'invalid_request',
    'invalid_client',
    'invalid_grant',
    'unauthorized_client',
    'unsupported_grant_type',
    'invalid_scope',
  ]),
});

export function readTokenAnswer(reply: Reply, url: URL): IssuedToken | NoAnswer {
  if (reply.status === null) return noToken(reply.error);
  const content = parseJson(reply.body);
  if (!isSuccess(reply.status, null)) {
    const code = errorAnswer.safeParse(content).data?.error;
    return noToken(describeStatus(reply, url, null) + (code ? ` It says "${code}".` : ''));
  }
  const answer = tokenAnswer.safeParse(content).data;
  if (!answer) return noToken(`${url.host} did not answer with JSON that has a usable "access_token".`);
  const lifetime = answer.expires_in === null ? LIFETIME_IF_UNSTATED : answer.expires_in * SECOND;
  return { token: answer.access_token, lifetime };
}

/** Has no status, so that a token endpoint's 410 or Retry-After is never taken for the receiver's. */
export function noToken(cause: string): NoAnswer {
  return { status: null, error: `No OAuth 2.0 token, so the receiver was not called. ${cause}` };
}

function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return null;
  }
}
