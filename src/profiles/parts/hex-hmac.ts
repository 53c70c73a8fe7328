import { createHmac, createSecretKey } from 'node:crypto';
import type { SecretRule, SecretSigning } from '../profile.js';
import { unixSeconds } from './times.js';

interface HexHmacFormat {
  secret: SecretRule;
  hash: 'sha256' | 'sha512';
  signedParts(body: Buffer, timestamp: string): (Buffer | string)[];
  headerValue(hex: string, timestamp: string): string;
}

/** A lower-case hex HMAC, keyed with the secret's UTF-8 bytes. */
export function hexHmac(format: HexHmacFormat): SecretSigning {
  return {
    secret: format.secret,
    signerFor: (secret) => {
      const key = createSecretKey(secret, 'utf8');
      return ({ now }, body) => {
        const timestamp = unixSeconds(now);
        const hmac = createHmac(format.hash, key);
        for (const part of format.signedParts(body, timestamp)) hmac.update(part);
        return format.headerValue(hmac.digest('hex'), timestamp);
      };
    },
  };
}
