// Installs, builds, and runs a command with a database and a broker: with-servers.js <command> [args...]
import { runProcessGroup } from './launcher/process-group.js';
import { installMissingPackages, projectRoot } from './launcher/project.js';
import { runLauncher } from './launcher/run-launcher.js';
import { provideTestServers } from './launcher/test-servers.js';
import { buildIfStale } from './package/build-stamp.js';

await runLauncher(async ({ signal, defer }) => {
  const [command, ...args] = process.argv.slice(2);
  if (!command) throw new Error('Usage: node scripts/with-servers.js <command> [args...]');

  await installMissingPackages(signal);
  await buildIfStale(signal);
  const variables = await provideTestServers({ signal, defer });
  return runProcessGroup(command, args, { cwd: projectRoot, env: { ...process.env, ...variables }, signal });
});
