import { Command } from 'commander';
import { jsonOption } from './client/options.js';
import { print, printJson } from './terminal/print.js';

export function migrateCommand(): Command {
  return new Command('migrate')
    .summary("bring the database's tables up to date")
    .description("Bring the database's tables up to date, as `serve` does when it starts, and exit.")
    .addOption(jsonOption())
    .action(async ({ json }: { json?: boolean }) => {
      const migrations = await runMigrations();
      if (json) printJson({ migrations });
      else print(...migrations.map((name) => `Ran ${name}.`), 'The database is up to date.');
    });
}

async function runMigrations(): Promise<string[]> {
  const { newKeys } = await import('../settings/generated-keys.js');
  const { loadSettings } = await import('../settings/load-settings.js');
  const { migrate, openDatabase } = await import('../store/database/open-database.js');
  // Migrations read no secret, so a deployment's migration step needs the database's URL and no key.
  const { adminKey, encryptionKey } = newKeys();
  const env = { ...process.env, HOOKWELL_ADMIN_KEY: adminKey, HOOKWELL_ENCRYPTION_KEY: encryptionKey };
  const database = await openDatabase(loadSettings(env).database);
  try {
    return await migrate(database);
  } finally {
    await database.close();
  }
}
