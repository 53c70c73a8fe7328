import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_TABLE, TABLE_NAME } from '../store/outbox/outbox-table.js';
import { wholeNumber, withClientOptions } from './client/options.js';
import type { RelayOptions } from './relay/run-relay.js';

/** Each replaces the plain run, and excludes the others. */
const TASKS = {
  '--once': 'exit when no row waits; an outage is a failure',
  '--print-table': 'print the CREATE TABLE statement, and exit',
  '--create-table': 'create the table unless it exists, and exit',
  '--rejected': 'list the rows that were set aside, and exit',
  '--requeue [ids...]': 'let these set-aside rows, or all of them, wait again, and exit',
};

export function relayCommand(): Command {
  const command = new Command('relay')
    .summary("publish the rows of a producer's outbox table")
    .description(
      'Publish each committed row of a MySQL or MariaDB outbox table as one event, and delete it, until ' +
        'stopped. A row that the gateway refuses is set aside with the reason.',
    )
    .addOption(
      new Option('--database <url>', "the producer's: mysql://user:password@host/name").env(
        'HOOKWELL_OUTBOX_URL',
      ),
    )
    .option('--table <name>', 'the outbox table', tableName, DEFAULT_TABLE)
    .option('--poll-ms <ms>', 'the pause after finding no row', wholeNumber(10, 60_000), 200);

  const tasks = Object.entries(TASKS).map(([flags, description]) => new Option(flags, description));
  for (const task of tasks) {
    const others = tasks.filter((other) => other !== task).map((other) => other.attributeName());
    command.addOption(task.conflicts(others));
  }

  return withClientOptions(command).action(async (options: RelayOptions) => {
    if (!options.database && !options.printTable)
      command.error("error: give the producer's database with --database or HOOKWELL_OUTBOX_URL");
    if (Array.isArray(options.requeue) && !options.requeue.every((id) => /^\d{1,20}$/.test(id)))
      command.error('error: --requeue takes the ids of rows, with spaces between them');
    const { runRelay } = await import('./relay/run-relay.js');
    await runRelay(options);
  });
}

function tableName(text: string): string {
  if (TABLE_NAME.test(text)) return text;
  throw new InvalidArgumentError('Give 1 to 64 letters, digits and underscores.');
}
