import { existsSync } from 'node:fs';
import type { Settings } from '../../settings/load-settings.js';
import type { Database } from '../../store/database/database.js';
import { migrationStatus, mysqlFacts, readKeyCheck } from '../../store/database/inspect-database.js';
import { openDatabase } from '../../store/database/open-database.js';
import { Vault } from '../../store/vault.js';
import { counted } from '../terminal/counted.js';
import { failed, failedWith, type Finding, isOlderThan, ok, warning } from './finding.js';

const MIN_PACKET_BYTES = 16 * 2 ** 20;

export async function checkDatabase(settings: Settings): Promise<Finding[]> {
  const location = settings.database;
  // Opening would create the file. One in memory shows as well whether SQLite's module loads.
  const isNew = 'file' in location && !existsSync(location.file);
  let database: Database | undefined;
  try {
    database = await openDatabase(isNew ? { file: ':memory:' } : location);
    if (isNew) return [ok('database', 'SQLite loads. The first start creates its file.')];
    const server =
      'url' in location ? await checkMysql(database) : [ok('database', `SQLite, ${location.file}`)];
    return [...server, ...(await checkTables(database, settings))];
  } catch (error) {
    const finding = failedWith('database', error);
    return finding.message.includes('another process has')
      ? [warning('database', 'A running gateway has the SQLite file open. Stop it to have the file checked.')]
      : [finding];
  } finally {
    await database?.close();
  }
}

async function checkMysql(database: Database): Promise<Finding[]> {
  const { version, flushLogAtCommit, maxPacketBytes } = await mysqlFacts(database);
  const [product, minimum] = version.includes('MariaDB') ? ['MariaDB', '10.6'] : ['MySQL', '8.0'];
  const name = `${product} ${version.split('-')[0]}`;
  const findings = [
    isOlderThan(version, minimum)
      ? failed('database', `${name} is too old. Upgrade to ${minimum} or later.`)
      : ok('database', name),
  ];
  if (maxPacketBytes < MIN_PACKET_BYTES) {
    findings.push(failed('database', 'Large batches do not fit. Raise max_allowed_packet to 16M or more.'));
  }
  // MariaDB's 3 flushes more often than 1.
  if (flushLogAtCommit === 0 || flushLogAtCommit === 2) {
    findings.push(
      warning('database', 'A crash can lose acknowledged events. Set innodb_flush_log_at_trx_commit to 1.'),
    );
  }
  return findings;
}

async function checkTables(database: Database, { encryptionKey, variables }: Settings): Promise<Finding[]> {
  const { executed, pending } = await migrationStatus(database);
  const migrations =
    pending.length === 0
      ? ok('migrations', 'Up to date.')
      : warning(
          'migrations',
          `${counted(pending.length, 'is', 'are')} pending. \`hookwell migrate\` or the next start runs them.`,
        );
  const keyCheck = executed.length === 0 ? null : await readKeyCheck(database);
  if (keyCheck === null) return [migrations];

  const key = new Vault(encryptionKey, variables.HOOKWELL_OTHER_ENCRYPTION_KEYS).canOpen(keyCheck)
    ? ok('encryption key', "It opens this database's secrets.")
    : failed(
        'encryption key',
        "HOOKWELL_ENCRYPTION_KEY does not open this database's secrets. Set the original key.",
      );
  return [migrations, key];
}
