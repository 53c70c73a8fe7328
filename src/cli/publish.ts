import { Command } from 'commander';
import { wholeNumber, withClientOptions } from './client/options.js';
import type { PublishOptions } from './publish/run-publish.js';

export function publishCommand(): Command {
  const command = new Command('publish')
    .summary('publish events from a file or standard input')
    .description('Publish events in order, from JSON or JSON Lines. It stops at the first bad one.')
    .argument('[file]', 'the file, or - for standard input', '-')
    .option('--tenant <code>', 'the tenant of objects that name none')
    .option('--import', 'read entities instead of events, and load them without sending webhooks')
    .option('--overwrite', 'with --import: also replace entities that the gateway knows')
    .option(
      '--skip <count>',
      'leave out the first objects, to continue after a stop',
      wholeNumber(0, 1e15),
      0,
    )
    .option('--batch-size <count>', 'objects a request, at most', wholeNumber(1, 1000), 500);
  return withClientOptions(command).action(async (file: string, options: PublishOptions) => {
    if (options.overwrite && !options.import) command.error('error: --overwrite needs --import');
    const { runPublish } = await import('./publish/run-publish.js');
    await runPublish(file, options);
  });
}
