import { Command } from 'commander';
import { listed, withClientOptions } from './client/options.js';
import type { MirrorOptions } from './mirror/run-mirror.js';

export function mirrorCommand(): Command {
  const command = new Command('mirror')
    .summary("keep a file equal to a tenant's entities")
    .description(
      "Keep a file equal to a tenant's live entities, one {type, id, version, data} a line, until stopped. " +
        'The file is replaced atomically, and <file>.state lets the next run continue.',
    )
    .requiredOption('--tenant <code>', 'the tenant')
    .requiredOption('--out <file>', 'the file to keep; what it holds now is replaced')
    .option('--entity-types <types>', 'only these types, with commas between them', listed)
    .option('--once', 'exit as soon as the file is up to date')
    .option('--no-acknowledge', "leave the integration's resyncRequired as it is");
  return withClientOptions(command).action(async (options: MirrorOptions) => {
    const { runMirror } = await import('./mirror/run-mirror.js');
    await runMirror(options);
  });
}
