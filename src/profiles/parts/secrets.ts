import { randomBytes } from 'node:crypto';
import type { SecretRule } from '../profile.js';

const RANDOM_BYTES = 32;

/** A secret whose UTF-8 bytes are the key, and that the caller must supply. */
export function suppliedText(minLength: number, maxLength: number): SecretRule {
  return {
    generate: null,
    accepts: (secret) => {
      const characters = [...secret].length;
      return secret.isWellFormed() && characters >= minLength && characters <= maxLength;
    },
    expected: `${minLength} to ${maxLength} characters`,
  };
}

/** Generated unless one is imported. Imports are taken however short, since a receiver already has them. */
export const GENERATED_TEXT: SecretRule = {
  ...suppliedText(1, 256),
  generate: () => randomBytes(RANDOM_BYTES).toString('hex'),
};

/** A key written as a prefix and base64. */
export function prefixedKey(prefix: string, minBytes: number, maxBytes: number): SecretRule {
  const size = minBytes === maxBytes ? minBytes : `${minBytes} to ${maxBytes}`;
  return {
    generate: () => prefix + randomBytes(RANDOM_BYTES).toString('base64'),
    accepts: (secret) => {
      const key = bytesOfPrefixedKey(secret);
      // Node decodes any text as base64. Encoding it again shows whether a strict receiver would.
      return secret === prefix + key.toString('base64') && key.length >= minBytes && key.length <= maxBytes;
    },
    expected: `"${prefix}" followed by the padded base64 of ${size} bytes`,
  };
}

export function bytesOfPrefixedKey(secret: string): Buffer {
  return Buffer.from(secret.slice(secret.indexOf('_') + 1), 'base64');
}
