import { STANDARD_HMAC } from '../../profiles/parts/standard-signatures.js';

/** For a STANDARD receiver that has to listen before its subscription exists. */
export function newSecret(): string {
  return STANDARD_HMAC.secret.generate!();
}
