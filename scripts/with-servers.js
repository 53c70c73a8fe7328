// Installs, builds, and runs a command with a database and a broker, and on request a browser.
import { provideChromium } from './launcher/chromium.js';
import { runProcessGroup } from './launcher/process-group.js';
import { installMissingPackages, projectRoot } from './launcher/project.js';
import { runLauncher } from './launcher/run-launcher.js';
import { provideTestServers } from './launcher/test-servers.js';
import { buildIfStale } from './package/build-stamp.js';

await runLauncher(async ({ signal, defer }) => {
  const needsBrowser = process.argv[2] === '--browser';
  const [command, ...args] = process.argv.slice(needsBrowser ? 3 : 2);
  if (!command) throw new Error('Usage: node scripts/with-servers.js [--browser] <command> [args...]');

  await installMissingPackages(signal);
  await buildIfStale(signal);
  if (needsBrowser) provideChromium();
  const variables = await provideTestServers({ signal, defer });
  return runProcessGroup(command, args, { cwd: projectRoot, env: { ...process.env, ...variables }, signal });
});
