import { createHash } from 'node:crypto';
import { CompactEncrypt, compactDecrypt } from 'jose';
import { StartError } from '../model/fault.js';
import type { Database } from './database/database.js';

/** Seals secrets for storage as compact JWE (AES-256-GCM), whose `kid` names the key that was used. */
export class Vault {
  private readonly keyId: string;

  constructor(private readonly key: Uint8Array) {
    this.keyId = createHash('sha256').update(key).digest('hex').slice(0, 16);
  }

  seal(value: unknown): Promise<string> {
    return new CompactEncrypt(Buffer.from(JSON.stringify(value)))
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM', kid: this.keyId })
      .encrypt(this.key);
  }

  async open<Value>(sealed: string): Promise<Value> {
    const { plaintext } = await compactDecrypt(sealed, this.key, { keyManagementAlgorithms: ['dir'] });
    return JSON.parse(Buffer.from(plaintext).toString()) as Value;
  }
}

/** The first start binds the database to the key. Later, a wrong key stops the start and not each delivery. */
export async function checkEncryptionKey(database: Database, vault: Vault): Promise<void> {
  const sealed = await vault.seal('hookwell');
  const [stored] = await database.session(async (sql) => {
    await sql.run('UPDATE installation SET keyCheck = ? WHERE id = 1 AND keyCheck IS NULL', [sealed]);
    return sql.rows<{ keyCheck: string }>('SELECT keyCheck FROM installation WHERE id = 1');
  });
  await vault.open(stored!.keyCheck).catch(() => {
    throw new StartError(
      'HOOKWELL_ENCRYPTION_KEY is not the key that encrypted the secrets in this database. Set the original key.',
    );
  });
}
