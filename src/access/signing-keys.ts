/**
 * The gateway's RSA keys. Every 28 days a new one is published; it first signs a day later, when every
 * receiver's cached set has it, and its predecessor stays published until 48 hours after the new one appeared.
 */
import { calculateJwkThumbprint, exportJWK, exportPKCS8, generateKeyPair, importPKCS8, type JWK } from 'jose';
import type { Caller } from '../model/access.js';
import { DAY, HOUR, MINUTE } from '../model/clock.js';
import { memoize } from '../model/lazy.js';
import type { SigningKey } from '../model/signing-key.js';
import type { GatewayKey } from '../profiles/profile.js';
import type { DirectoryWriter } from '../store/directory/directory-writer.js';
import type { Store } from '../store/store.js';

const PERIOD = 28 * DAY;
const OVERLAP = 48 * HOUR;
/** The minutes allow for clocks that differ. */
const LEAD = DAY + 5 * MINUTE;
/** Has passed even for a process whose clock is behind. */
const LONG_AGO = 0;

type KeyPair = Pick<SigningKey, 'kid' | 'publicJwk' | 'sealedPrivateKey'>;

export class SigningKeys {
  private renewal: Promise<void> | null = null;
  private readonly privateKeyOf = memoize(async ({ sealedPrivateKey }: SigningKey) =>
    importPKCS8(await this.store.vault.open<string>(sealedPrivateKey), 'RS256'),
  );

  constructor(private readonly store: Store) {}

  /** Oldest first. */
  published(): SigningKey[] {
    const now = this.store.clock();
    return [...this.store.directory.view.signingKeys.values()]
      .filter(({ withdrawnAt }) => withdrawnAt === null || now < withdrawnAt)
      .sort((a, b) => a.signsFrom - b.signsFrom);
  }

  async jwks(): Promise<{ keys: JWK[] }> {
    await this.store.directory.refresh();
    await this.keepCurrent();
    return {
      keys: this.published().map(({ kid, publicJwk }) => ({ ...publicJwk, alg: 'RS256', use: 'sig', kid })),
    };
  }

  async current(): Promise<GatewayKey> {
    await this.keepCurrent();
    const keys = this.published();
    const key = keys.findLast(({ signsFrom }) => signsFrom <= this.store.clock()) ?? keys[0]!;
    return { kid: key.kid, privateKey: await this.privateKeyOf(key) };
  }

  /** For a key that has leaked: a new one signs at once, and all others are withdrawn. */
  async rotateNow(caller: Caller): Promise<SigningKey> {
    const pair = await this.generate();
    return this.store.directory.change((writer) =>
      this.add(writer, caller, pair, { signsFrom: writer.now, othersEndAt: LONG_AGO }),
    );
  }

  /** Keys are made when they are first asked for, so an installation that needs none has none. */
  private async keepCurrent(): Promise<void> {
    if (this.isDue()) await (this.renewal ??= this.renew().finally(() => (this.renewal = null)));
  }

  private isDue(): boolean {
    const newest = this.published().at(-1);
    return !newest || this.store.clock() >= newest.createdAt + PERIOD;
  }

  private async renew(): Promise<void> {
    const pair = await this.generate();
    await this.store.directory.change(async (writer) => {
      // Another process may have been quicker.
      if (this.isDue())
        await this.add(writer, null, pair, {
          signsFrom: writer.now + (this.published().length === 0 ? 0 : LEAD),
          othersEndAt: writer.now + OVERLAP,
        });
    });
  }

  private async add(
    writer: DirectoryWriter,
    caller: Caller | null,
    pair: KeyPair,
    { signsFrom, othersEndAt }: { signsFrom: number; othersEndAt: number },
  ): Promise<SigningKey> {
    for (const key of this.published()) await writer.saveSigningKey({ ...key, withdrawnAt: othersEndAt });
    const key = { ...pair, createdAt: writer.now, signsFrom, withdrawnAt: null };
    await writer.saveSigningKey(key);
    await writer.audit(caller, { action: 'signingKeyRotate', subject: key.kid });
    return key;
  }

  private async generate(): Promise<KeyPair> {
    const { publicKey, privateKey } = await generateKeyPair('RS256', { extractable: true });
    const publicJwk = (await exportJWK(publicKey)) as SigningKey['publicJwk'];
    const sealedPrivateKey = await this.store.vault.seal(await exportPKCS8(privateKey));
    return { kid: await calculateJwkThumbprint(publicJwk), publicJwk, sealedPrivateKey };
  }
}
