import { Command, Option } from 'commander';
import { jsonOption, wholeNumber } from './client/options.js';
import type { DevOptions } from './dev/run-dev.js';

export function devCommand(): Command {
  return new Command('dev')
    .summary('run an embedded gateway with a demo receiver')
    .description(
      'Run an embedded gateway on loopback, with a demo tenant and a receiver that prints its webhooks.',
    )
    .addOption(
      new Option('--port <port>', "the gateway's port (default: 4000)")
        .env('HOOKWELL_PORT')
        .argParser(wholeNumber(0, 65_535)),
    )
    .addOption(jsonOption())
    .action(async (options: DevOptions) => {
      const { runDev } = await import('./dev/run-dev.js');
      await runDev(options);
    });
}
