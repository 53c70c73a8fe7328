import type { Caller } from '../model/access.js';
import { checkName, checkText, MAX_ID_LENGTH } from '../model/names.js';
import { type Outcome, under } from '../model/user-error.js';
import type { Store } from '../store/store.js';
import { checkRegistered } from './check-catalogue.js';
import { checkBatchSize, checkSize, checkSourceVersion, checkTenant, dataJsonOf } from './check-parts.js';
import { EntityLedger } from './entity-ledger.js';
import type { EntityImportInput, PublishRules } from './inputs.js';

export interface ImportRequest {
  entities: readonly EntityImportInput[];
  overwrite: boolean;
  rules: PublishRules;
}

/**
 * Loads entity state without events. An import is a snapshot that may be older than events published
 * meanwhile, so it replaces a known entity only with a newer source version, or when told to.
 */
export async function importEntities(
  { database, directory: { view }, clock }: Store,
  caller: Caller,
  { entities, overwrite, rules }: ImportRequest,
): Promise<Outcome<{ importedCount: number; skippedCount: number }>> {
  const userErrors = checkBatchSize(entities.length, 'entities');
  if (userErrors.length > 0) return { userErrors };

  const checked = entities.map((input, index) => {
    const { tenant, type, id, sourceVersion = null } = input;
    const errors = [
      ...checkTenant(tenant, caller, view),
      ...checkName(type, ['type']),
      ...checkText(id, ['id'], MAX_ID_LENGTH),
      ...checkSourceVersion(sourceVersion, ['sourceVersion']),
      ...(rules.strictCatalogue ? checkRegistered(type, ['type'], view.entityTypes) : []),
    ];
    const dataJson = dataJsonOf(input, errors);
    errors.push(...checkSize(Buffer.byteLength(dataJson ?? ''), input));
    userErrors.push(...under(['entities', index], errors));
    return { tenant, type, id, sourceVersion, dataJson };
  });
  if (userErrors.length > 0) return { userErrors };

  return database.transaction(async (sql) => {
    const ledger = await EntityLedger.open(
      sql,
      checked.map(({ tenant }) => tenant),
      checked,
    );
    let importedCount = 0;
    for (const entity of checked) {
      const age = ledger.compare(entity, entity.sourceVersion);
      if (ledger.has(entity) && age !== 'newer' && (!overwrite || age === 'older')) continue;
      ledger.write({
        ...entity,
        version: ledger.nextPosition(entity.tenant),
        deletedByEventId: null,
        updatedAt: clock(),
      });
      importedCount++;
    }
    await ledger.save(sql);
    return { importedCount, skippedCount: checked.length - importedCount, userErrors };
  });
}
