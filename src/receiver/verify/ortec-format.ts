import { compactVerify, type CompactVerifyGetKey, createRemoteJWKSet, errors } from 'jose';
import { gatewayRoute } from '../check-options.js';
import { invalidOptions, ReceiverError } from '../receiver-error.js';
import { type Format, requiredHeader, wrongSignature } from './format.js';

/** A withdrawn key stops working within this time. */
const CACHE_MS = 10 * 60_000;
/** An unknown key fetches the set again, at most this often: sooner than the profile's first retry. */
const COOLDOWN_MS = 5_000;

/** By URL, so that `verify` has a cache although it gets its options anew for each call. */
const keySets = new Map<string, CompactVerifyGetKey>();

export const ortec: Format<'ORTEC'> = ({ gatewayUrl }) => {
  if (!gatewayUrl) throw invalidOptions("ORTEC calls are signed with the gateway's key: set `gatewayUrl`.");
  const url = gatewayRoute(gatewayUrl, '/webhook-keys');
  const keySet = keySets.get(url.href) ?? remoteKeySet(url);
  keySets.set(url.href, keySet);

  return async (call) => {
    const jws = requiredHeader(call, 'x-signature');
    const { payload } = await compactVerify(jws, keySet, { algorithms: ['RS256'] }).catch((error) => {
      throw error instanceof ReceiverError ? error : wrongSignature();
    });
    if (!call.body.equals(payload)) throw wrongSignature();
    // `created` is the event's time, which is old in every retry.
    return ({ id, name }) => ({ id, type: name, sentAt: null });
  };
};

function remoteKeySet(url: URL): CompactVerifyGetKey {
  const find = createRemoteJWKSet(url, { cacheMaxAge: CACHE_MS, cooldownDuration: COOLDOWN_MS });
  return (header, token) =>
    find(header, token).catch((cause: unknown) => {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys) {
        throw new ReceiverError('SIGNATURE_INVALID', "The call's key is not in the gateway's key set.");
      }
      throw new ReceiverError('KEYS_UNAVAILABLE', `No key set could be read from ${url.href}.`, { cause });
    });
}
