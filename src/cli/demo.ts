import { Command } from 'commander';
import { jsonOption } from './client/options.js';

export function demoCommand(): Command {
  return new Command('demo')
    .summary('watch a receiver go down and get back in sync')
    .description(
      'Run a gateway, a producer and a receiver through outages, the retry ladder, redeliver and resync. ' +
        "The exit code is 0 only if the receiver's copy ends up equal to the source.",
    )
    .addOption(jsonOption())
    .action(async (options: { json?: boolean }) => {
      const { runDemo } = await import('./demo/run-demo.js');
      await runDemo(options);
    });
}
