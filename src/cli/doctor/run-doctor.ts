import { checkBroker } from '../../queue/rabbitmq/check-broker.js';
import { loadSettings, type Settings } from '../../settings/load-settings.js';
import { CommandError } from '../failure.js';
import { counted } from '../terminal/counted.js';
import { print, printJson } from '../terminal/print.js';
import { table } from '../terminal/table.js';
import { checkDataFolder } from './check-data-folder.js';
import { checkDatabase } from './check-database.js';
import { checkNames } from './check-names.js';
import { failed, failedWith, type Finding, isOlderThan, ok } from './finding.js';

const MIN_RABBITMQ = '3.10';

export async function runDoctor({ json }: { json?: boolean }): Promise<void> {
  const findings = [...checkNames(process.env), ...(await checkInstallation())];
  if (json) for (const finding of findings) printJson(finding);
  else print(...table(findings.map(({ status, check, message }) => [status, check, message])));

  const failures = findings.filter(({ status }) => status === 'failed').length;
  if (failures > 0) throw new CommandError(`${counted(failures, 'check')} failed.`);
}

async function checkInstallation(): Promise<Finding[]> {
  let settings: Settings;
  try {
    settings = loadSettings(process.env, { readOnly: true });
  } catch (error) {
    return [failedWith('settings', error)];
  }
  const [database, broker] = await Promise.all([checkDatabase(settings), checkQueue(settings)]);
  const folder = 'file' in settings.database ? checkDataFolder(settings.dataDir) : [];
  return [ok('settings', 'Every value is usable.'), ...folder, ...database, broker];
}

async function checkQueue({ amqpUrl }: Settings): Promise<Finding> {
  if (amqpUrl === null) return ok('broker', 'None is set, so the queue is embedded.');
  try {
    const { version } = await checkBroker(amqpUrl);
    return isOlderThan(version, MIN_RABBITMQ)
      ? failed('broker', `RabbitMQ ${version} can lose retries. Upgrade to ${MIN_RABBITMQ} or later.`)
      : ok('broker', `RabbitMQ ${version}`);
  } catch (error) {
    return failedWith('broker', error);
  }
}
