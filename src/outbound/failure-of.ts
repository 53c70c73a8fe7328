import { describeStatus, isSuccess } from './describe-status.js';
import type { Called, Endpoint } from './endpoint.js';
import { redact } from './redaction.js';

const MAX_ERROR_LENGTH = 1000;

/** Why a call failed by its profile's rule, fit to be stored and shown. Null if it succeeded. */
export function failureOf({ reply, confidential }: Called, { profile, route }: Endpoint): string | null {
  if (reply.status !== null && isSuccess(reply.status, profile.successStatuses)) return null;
  const cause =
    reply.status === null ? reply.error : describeStatus(reply, route.url, profile.successStatuses);
  return redact(cause, confidential).slice(0, MAX_ERROR_LENGTH);
}
