import { Command } from 'commander';
import { jsonOption } from './client/options.js';

export function doctorCommand(): Command {
  return new Command('doctor')
    .summary('check the settings, the database and the broker')
    .description('Check the settings, the database and the broker, and say what to mend. It changes nothing.')
    .addOption(jsonOption())
    .action(async (options: { json?: boolean }) => {
      const { runDoctor } = await import('./doctor/run-doctor.js');
      await runDoctor(options);
    });
}
