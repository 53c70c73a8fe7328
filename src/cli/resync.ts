import { Command, Option } from 'commander';
import { listed, withClientOptions } from './client/options.js';
import type { ResyncOptions } from './resync/run-resync.js';

export function resyncCommand(): Command {
  const command = new Command('resync')
    .summary("write a tenant's entities as JSON Lines")
    .description(
      "Write a tenant's entities as JSON Lines. A later line replaces an earlier one of the same entity.",
    )
    .requiredOption('--tenant <code>', 'the tenant')
    .option('--entity-types <types>', 'only these types, with commas between them', listed)
    .option('--out <file>', 'append to this file, and continue where the last run stopped')
    .addOption(new Option('--after <cursor>', 'only what changed since this cursor').conflicts('out'))
    .option('--acknowledge', 'at the end, tell the gateway that the integration is whole again')
    .option('--integration <id>', "whom --acknowledge speaks for; an integration's key implies it");
  return withClientOptions(command).action(async (options: ResyncOptions) => {
    const { runResync } = await import('./resync/run-resync.js');
    await runResync(options);
  });
}
