import {
  createHash,
  createHmac,
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  type KeyObject,
  sign,
} from 'node:crypto';
import type { SecretSigning } from '../profile.js';
import { bytesOfPrefixedKey, prefixedKey } from './secrets.js';
import { unixSeconds } from './times.js';

const ED25519_KEY_BYTES = 32;
/** The DER that makes a PKCS #8 key of a bare seed (RFC 8410). */
const ED25519_PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

export const STANDARD_HMAC: SecretSigning = {
  secret: prefixedKey('whsec_', 24, 64),
  signerFor: (secret) => {
    const key = createSecretKey(bytesOfPrefixedKey(secret));
    return ({ event, now }, body) => {
      const hmac = createHmac('sha256', key).update(`${event.id}.${unixSeconds(now)}.`);
      return `v1,${hmac.update(body).digest('base64')}`;
    };
  },
  challengeAnswer: (secret, _subscriptionId, challenge) =>
    `v1,${answerChallenge(bytesOfPrefixedKey(secret), challenge)}`,
};

/** Signs a digest that also covers an "endpoint ID", for which the subscription's id stands. */
export const STANDARD_ED25519: SecretSigning = {
  secret: prefixedKey('whsk_', ED25519_KEY_BYTES, ED25519_KEY_BYTES),
  signerFor: (secret) => {
    const key = privateKeyOf(secret);
    return ({ recipient, event, now }, body) => {
      const hash = createHash('sha256').update(
        `${recipient.subscriptionId}.${event.id}.${unixSeconds(now)}.`,
      );
      return `v2a,${sign(null, hash.update(body).digest(), key).toString('base64')}`;
    };
  },
  publicKeyOf: (secret) => `whpk_${publicKeyBytesOf(secret).toString('base64')}`,
  challengeAnswer: (secret, subscriptionId, challenge) => {
    const endpointKey = Buffer.concat([publicKeyBytesOf(secret), Buffer.from(`.${subscriptionId}`)]);
    return `v2a,${answerChallenge(endpointKey, challenge)}`;
  },
};

function privateKeyOf(secret: string): KeyObject {
  const key = Buffer.concat([ED25519_PKCS8_PREFIX, bytesOfPrefixedKey(secret)]);
  return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
}

function publicKeyBytesOf(secret: string): Buffer {
  const spki = createPublicKey(privateKeyOf(secret)).export({ format: 'der', type: 'spki' });
  return spki.subarray(-ED25519_KEY_BYTES);
}

/** The answer uses a derived key, so that a challenge cannot make a receiver sign a forged webhook. */
function answerChallenge(endpointKey: Buffer, challenge: string): string {
  const derivedKey = createHmac('sha256', endpointKey).update('wev-v1').digest();
  return createHmac('sha256', derivedKey).update(challenge).digest('base64');
}
