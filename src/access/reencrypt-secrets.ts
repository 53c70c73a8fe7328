import type { Caller } from '../model/access.js';
import { Fault } from '../model/fault.js';
import { sealedValues } from '../store/sealed-values.js';
import type { Store } from '../store/store.js';

const VALUES_PER_COMMIT = 200;

/** Seals with the current encryption key whatever another key sealed. Returns how many values that were. */
export async function reencryptSecrets({ directory, vault }: Store, caller: Caller): Promise<number> {
  let total = 0;
  for (let count = VALUES_PER_COMMIT; count === VALUES_PER_COMMIT; total += count) {
    count = await directory.change(async (writer, view) => {
      const values = await sealedValues(writer.sql, view);
      const stale = values.filter(({ sealed }) => !vault.usesCurrentKey(sealed)).slice(0, VALUES_PER_COMMIT);
      if (!stale.every(({ sealed }) => vault.canOpen(sealed))) {
        throw new Fault(
          'BAD_USER_INPUT',
          'Another process has encrypted a secret with a key that this one lacks. Give every process the same keys, then run this again.',
        );
      }
      for (const { sealed, replace } of stale)
        await replace(writer, await vault.seal(await vault.open(sealed)));
      await writer.audit(caller, {
        action: 'secretsReencrypt',
        subject: 'secrets',
        detail: `Values: ${stale.length}.`,
      });
      return stale.length;
    });
  }
  return total;
}
