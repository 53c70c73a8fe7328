import { StartError } from '../model/fault.js';
import type { Sql } from './database/sql.js';
import type { DirectoryView } from './directory/directory-view.js';
import type { DirectoryWriter } from './directory/directory-writer.js';
import { pendingPromotions } from './promotions.js';
import type { Store } from './store.js';

export interface SealedValue {
  sealed: string;
  replace: (writer: DirectoryWriter, sealed: string) => Promise<unknown>;
}

/** Everything in the database that is encrypted. */
export async function sealedValues(sql: Sql, view: DirectoryView): Promise<SealedValue[]> {
  const [installation] = await sql.rows<{ keyCheck: string }>(
    'SELECT keyCheck FROM installation WHERE id = 1',
  );
  return [
    {
      sealed: installation!.keyCheck,
      replace: (writer, sealed) =>
        writer.sql.run('UPDATE installation SET keyCheck = ? WHERE id = 1', [sealed]),
    },
    ...[...view.subscriptions.values()].map((subscription): SealedValue => ({
      sealed: subscription.sealedCredentials,
      replace: (writer, sealedCredentials) => writer.saveSubscription({ ...subscription, sealedCredentials }),
    })),
    ...[...view.signingKeys.values()].map((key): SealedValue => ({
      sealed: key.sealedPrivateKey,
      replace: (writer, sealedPrivateKey) => writer.saveSigningKey({ ...key, sealedPrivateKey }),
    })),
    ...(await pendingPromotions(sql)).map((promotion): SealedValue => ({
      sealed: promotion.sealedCredentials!,
      replace: (writer, sealedCredentials) => writer.savePromotion({ ...promotion, sealedCredentials }),
    })),
  ];
}

/** The first start binds the database to the key. Later, a wrong key stops the start and not each delivery. */
export async function checkEncryptionKey({ database, directory, vault }: Store): Promise<void> {
  const keyCheck = await vault.seal('hookwell');
  await directory.refresh();
  const values = await database.session(async (sql) => {
    await sql.run('UPDATE installation SET keyCheck = ? WHERE id = 1 AND keyCheck IS NULL', [keyCheck]);
    return sealedValues(sql, directory.view);
  });
  if (values.every(({ sealed }) => vault.canOpen(sealed))) return;
  throw new StartError(
    'HOOKWELL_ENCRYPTION_KEY is not the key that encrypted the secrets in this database. ' +
      'Set the original key, or add it to HOOKWELL_OTHER_ENCRYPTION_KEYS to rotate it.',
  );
}
