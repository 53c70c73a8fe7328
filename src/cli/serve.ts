import { setFlagsFromString } from 'node:v8';
import { Command, Option } from 'commander';
import type { Role } from '../settings/load-settings.js';
import { untilSignal } from './until-signal.js';

export function serveCommand(): Command {
  const role = new Option('--role <role>', 'serve the API, send webhooks, or both')
    .choices(['all', 'api', 'worker'])
    .default('all');
  return new Command('serve')
    .description('migrate the database and run the gateway')
    .addOption(role)
    .action(async (options: { role: Role }) => {
      // From the start, so that a signal during a migration lets it finish.
      const signalled = untilSignal();
      // graphql-js runs slower checks without it.
      process.env.NODE_ENV ??= 'production';
      // With memory to spare, V8 lets the heap grow to four times what is live before it collects.
      setFlagsFromString('--heap-growing-percent=150');
      const { loadSettings } = await import('../settings/load-settings.js');
      const settings = loadSettings(process.env, options);
      const { startGateway } = await import('../app.js');
      const gateway = await startGateway(settings);
      await signalled;
      await gateway.stop();
    });
}
