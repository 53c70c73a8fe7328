import { createHash, hkdfSync } from 'node:crypto';
import { CompactEncrypt, compactDecrypt, decodeProtectedHeader } from 'jose';

function keyIdOf(key: Uint8Array): string {
  return createHash('sha256').update(key).digest('hex').slice(0, 16);
}

/** Seals secrets for storage as compact JWE (AES-256-GCM), whose `kid` names the key that was used. */
export class Vault {
  private readonly keys: Map<string, Uint8Array>;

  /** `otherKeys` only open, which is what a rotation needs. */
  constructor(
    private readonly key: Uint8Array,
    otherKeys: readonly Uint8Array[] = [],
  ) {
    this.keys = new Map([key, ...otherKeys].map((each) => [keyIdOf(each), each]));
  }

  seal(value: unknown): Promise<string> {
    return new CompactEncrypt(Buffer.from(JSON.stringify(value)))
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM', kid: keyIdOf(this.key) })
      .encrypt(this.key);
  }

  async open<Value>(sealed: string): Promise<Value> {
    const key = this.keyOf(sealed);
    if (!key) throw new Error('A secret was encrypted with a key that this process does not have.');
    const { plaintext } = await compactDecrypt(sealed, key, { keyManagementAlgorithms: ['dir'] });
    return JSON.parse(Buffer.from(plaintext).toString()) as Value;
  }

  canOpen(sealed: string): boolean {
    return this.keyOf(sealed) !== undefined;
  }

  usesCurrentKey(sealed: string): boolean {
    return this.keyOf(sealed) === this.keys.get(keyIdOf(this.key));
  }

  /** Keys for another purpose, the current one's first. */
  derivedKeys(purpose: string): Uint8Array[] {
    return [...this.keys.values()].map((key) => new Uint8Array(hkdfSync('sha256', key, '', purpose, 32)));
  }

  private keyOf(sealed: string): Uint8Array | undefined {
    return this.keys.get(decodeProtectedHeader(sealed).kid ?? '');
  }
}
