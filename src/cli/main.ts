#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import { EXIT_USAGE, reportFailure } from './failure.js';
import { serveCommand } from './serve.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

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

const commands = [serveCommand()];
for (const command of commands) program.addCommand(command.copyInheritedSettings(program));

await program.parseAsync().catch(reportFailure);
