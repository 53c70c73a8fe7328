import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OPERATIONS_TENANT } from '../../model/operational-event.js';
import { newKeys } from '../../settings/generated-keys.js';
import { loadSettings, type Settings } from '../../settings/load-settings.js';
import {
  dropInstallation,
  migrationStatus,
  mysqlTableNames,
  tenantCodes,
} from '../../store/database/inspect-database.js';
import { openDatabase } from '../../store/database/open-database.js';
import { CommandError } from '../failure.js';
import { FAILED_CAPACITY } from './story.js';

export const TENANT_PREFIX = 'hookwell-demo-';

export type Defer = (cleanUp: () => Promise<unknown>) => void;

/** The demo's settings. Of the user's, only the servers and the encryption key count. */
export async function setStage(env: NodeJS.ProcessEnv, defer: Defer): Promise<Settings> {
  const dataDir = await mkdtemp(join(tmpdir(), 'hookwell-demo-'));
  defer(() => rm(dataDir, { recursive: true, force: true }));
  const { adminKey, encryptionKey } = newKeys();
  const settings = loadSettings({
    HOOKWELL_DATABASE_URL: env.HOOKWELL_DATABASE_URL,
    HOOKWELL_AMQP_URL: env.HOOKWELL_AMQP_URL,
    HOOKWELL_ENCRYPTION_KEY: env.HOOKWELL_ENCRYPTION_KEY || encryptionKey,
    HOOKWELL_ADMIN_KEY: adminKey,
    HOOKWELL_DATA_DIR: dataDir,
    HOOKWELL_PORT: '0',
    // Events that producers have left on the broker must not end up in the demo.
    HOOKWELL_INGEST: 'false',
    HOOKWELL_ALLOW_DESTINATIONS: '127.0.0.1/32',
    HOOKWELL_FAILED_CAPACITY: String(FAILED_CAPACITY),
  });
  if ('url' in settings.database)
    await borrowDatabase(settings.database, Boolean(env.HOOKWELL_ENCRYPTION_KEY), defer);
  return settings;
}

/**
 * The demo's tiny failed store would discard a real installation's deliveries, so it keeps away from one.
 * An empty database is left empty, and so is not bound to a key that nobody has.
 */
async function borrowDatabase(location: { url: string }, hasOwnKey: boolean, defer: Defer): Promise<void> {
  const database = await openDatabase(location);
  defer(() => database.close());
  const tables = await mysqlTableNames(database);
  const isInUse = async (): Promise<boolean> =>
    (await mysqlTableNames(database)).includes('tenants') &&
    (await tenantCodes(database)).some(
      (code) => code !== OPERATIONS_TENANT && !code.startsWith(TENANT_PREFIX),
    );

  if (tables.length === 0) return defer(async () => (await isInUse()) || dropInstallation(database));
  if ((await migrationStatus(database)).pending.length > 0 || (await isInUse())) {
    throw new CommandError(
      'HOOKWELL_DATABASE_URL: this database is in use, and the demo would overflow its failed store. ' +
        'Name an empty database and a vhost of its own, or unset both URLs for an embedded demo.',
    );
  }
  if (!hasOwnKey)
    throw new CommandError(
      'This database has tables. Set its HOOKWELL_ENCRYPTION_KEY, or name an empty one.',
    );
}
