#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packageFile } from '../model/package-file.js';
import { deliveriesCommand } from './deliveries.js';
import { demoCommand } from './demo.js';
import { devCommand } from './dev.js';
import { doctorCommand } from './doctor.js';
import { EXIT_BROKEN_PIPE, EXIT_USAGE, reportFailure } from './failure.js';
import { listenCommand } from './listen.js';
import { migrateCommand } from './migrate.js';
import { mirrorCommand } from './mirror.js';
import { publishCommand } from './publish.js';
import { redeliverCommand } from './redeliver.js';
import { relayCommand } from './relay.js';
import { resyncCommand } from './resync.js';
import { serveCommand } from './serve.js';

const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };

const program = new Command('hookwell')
  .description('A self-hosted webhook gateway with a GraphQL API.')
  .version(version)
  .option('--env-file <file>', 'read settings from this file instead of .env; the environment wins')
  .configureHelp({ showGlobalOptions: true })
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : EXIT_USAGE))
  // This runs before a command's options are parsed, so they too see the file's variables.
  .hook('preSubcommand', async (root) => {
    const { loadEnvFile } = await import('./input/env-file.js');
    await loadEnvFile(root.opts<{ envFile?: string }>().envFile, process.env);
  });

const commands = [
  serveCommand(),
  devCommand(),
  demoCommand(),
  publishCommand(),
  listenCommand(),
  deliveriesCommand(),
  redeliverCommand(),
  resyncCommand(),
  mirrorCommand(),
  relayCommand(),
  migrateCommand(),
  doctorCommand(),
];
for (const command of commands) program.addCommand(command.copyInheritedSettings(program));

// A reader that has seen enough, such as `head`, ends this as it would end any other tool.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(EXIT_BROKEN_PIPE);
  throw error;
});

await program.parseAsync().catch(reportFailure);
