import { createHash, createHmac, createPublicKey, verify } from 'node:crypto';
import { requiredText } from '../check-options.js';
import { invalidOptions } from '../receiver-error.js';
import {
  type Format,
  fromUnixSeconds,
  isSameSignature,
  keysOf,
  requiredHeader,
  wrongSignature,
} from './format.js';
import type { VerifyOptions } from './webhook.js';

const ED25519_KEY_BYTES = 32;
const MIN_SECRET_BYTES = 24;
/** A rotation sends two. The limit bounds the work that an unsigned call can cause. */
const MAX_SIGNATURES = 8;

interface Key {
  scheme: 'v1,' | 'v2a,';
  madeAny(signatures: readonly string[], idAndTime: string, body: Buffer): boolean;
  /** What the answer to a challenge is derived from. */
  endpointKey: Buffer;
}

export const standard: Format<'STANDARD'> = (options) => {
  const keys = standardKeys(options);
  return (call) => {
    const signatures = requiredHeader(call, 'webhook-signature').split(' ', MAX_SIGNATURES);
    const id = requiredHeader(call, 'webhook-id');
    const timestamp = requiredHeader(call, 'webhook-timestamp');
    const inScheme = ({ scheme }: Key): string[] =>
      signatures.filter((text) => text.startsWith(scheme)).map((text) => text.slice(scheme.length));
    const key = keys.find((each) => each.madeAny(inScheme(each), `${id}.${timestamp}.`, call.body));
    if (!key) throw wrongSignature();

    const challenge = call.header('webhook-challenge');
    const probe = challenge ? { headers: { 'webhook-challenge-response': answer(key, challenge) } } : null;
    return ({ type }) => ({ id, type, sentAt: fromUnixSeconds(timestamp), probe });
  };
};

function standardKeys({ secret, publicKey, subscriptionId }: VerifyOptions): Key[] {
  if (publicKey === undefined) return keysOf('secret', secret).map(hmacKey);
  const endpointId = requiredText('subscriptionId', subscriptionId);
  return keysOf('publicKey', publicKey).map((text) => ed25519Key(text, endpointId));
}

function hmacKey(secret: string): Key {
  const bytes = keyBytes('whsec_', secret);
  if (bytes.length < MIN_SECRET_BYTES) {
    throw invalidOptions('A STANDARD `secret` is "whsec_" and base64. For another kind, set `profile`.');
  }
  return {
    scheme: 'v1,',
    endpointKey: bytes,
    madeAny: (signatures, idAndTime, body) => {
      const expected = createHmac('sha256', bytes).update(idAndTime).update(body).digest('base64');
      return signatures.some((signature) => isSameSignature(signature, expected));
    },
  };
}

function ed25519Key(publicKey: string, endpointId: string): Key {
  const bytes = keyBytes('whpk_', publicKey);
  if (bytes.length !== ED25519_KEY_BYTES) {
    throw invalidOptions('A `publicKey` is "whpk_" and the base64 of 32 bytes.');
  }
  const key = createPublicKey({
    format: 'jwk',
    key: { kty: 'OKP', crv: 'Ed25519', x: bytes.toString('base64url') },
  });
  return {
    scheme: 'v2a,',
    endpointKey: Buffer.concat([bytes, Buffer.from(`.${endpointId}`)]),
    madeAny: (signatures, idAndTime, body) => {
      const digest = createHash('sha256').update(`${endpointId}.${idAndTime}`).update(body).digest();
      return signatures.some((signature) => verify(null, digest, key, Buffer.from(signature, 'base64')));
    },
  };
}

/** Empty unless the text is the prefix and base64. White space around it, as a secrets file has, is ignored. */
function keyBytes(prefix: string, text: string): Buffer {
  const [, base64 = ''] = new RegExp(`^${prefix}([A-Za-z0-9+/]+=*)$`).exec(text.trim()) ?? [];
  return Buffer.from(base64, 'base64');
}

/** Uses a derived key, so that no answer can pass for the signature of a webhook. */
function answer({ scheme, endpointKey }: Key, challenge: string): string {
  const derivedKey = createHmac('sha256', endpointKey).update('wev-v1').digest();
  return scheme + createHmac('sha256', derivedKey).update(challenge).digest('base64');
}
