// Keeps the test servers up for repeated runs of `npm run jest`.
import { runLauncher } from './launcher/run-launcher.js';
import { provideTestServers } from './launcher/test-servers.js';

await runLauncher(async ({ signal, interrupted, defer }) => {
  const variables = await provideTestServers({ signal, defer });
  console.error('Paste this into another shell, then use `npm run jest`. Ctrl-C stops the servers.\n');
  for (const [name, value] of Object.entries(variables)) console.log(`export ${name}='${value}'`);
  await interrupted;
});
