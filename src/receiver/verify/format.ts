import { timingSafeEqual } from 'node:crypto';
import { requiredText } from '../check-options.js';
import { ReceiverError } from '../receiver-error.js';
import type { Payloads, Profile } from './payloads.js';
import type { VerifyOptions, Webhook } from './webhook.js';

export interface SignedCall {
  header: (name: string) => string | undefined;
  body: Buffer;
}

/** What a genuine call says about itself. */
export interface Description extends Pick<Webhook, 'id' | 'type'> {
  /** The attempt's time in milliseconds; null where the format signs none. */
  sentAt: number | null;
  probe?: Webhook['probe'];
}

/** Reads a body whose signature holds. */
export type Describe<P extends Profile> = (payload: Payloads[P]) => Description;

/** Reads the keys once. The function that it returns throws unless a call's signature holds. */
export type Format<P extends Profile> = (
  options: VerifyOptions,
) => (call: SignedCall) => Describe<P> | Promise<Describe<P>>;

export function requiredHeader(call: SignedCall, name: string): string {
  const value = call.header(name);
  if (value) return value;
  throw new ReceiverError('SIGNATURE_MISSING', `The call has no ${name} header. Check the profile.`);
}

export function wrongSignature(): ReceiverError {
  return new ReceiverError(
    'SIGNATURE_INVALID',
    "The signature does not match. Check the subscription's key, and that nothing changed the body.",
  );
}

/** Takes the same time wherever the two differ. A signature's length is no secret. */
export function isSameSignature(given: string, expected: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(expected)];
  return one.length === other.length && timingSafeEqual(one, other);
}

/** An unset variable must never become an empty key, with which anybody could sign. */
export function keysOf(name: string, keys: string | readonly string[] | undefined): string[] {
  const list = [keys].flat();
  return (list.length > 0 ? list : [undefined]).map((key) => requiredText(name, key));
}

export function fromUnixSeconds(text: string): number {
  return /^\d+$/.test(text) ? Number(text) * 1000 : NaN;
}
