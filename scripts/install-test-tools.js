// Installs the system packages that `npm test` would, without needing any npm package.
import { chooseRuntime } from './launcher/choose-runtime.js';
import { provideChromium } from './launcher/chromium.js';
import { MARIADB } from './launcher/mariadb.js';
import { RABBITMQ } from './launcher/rabbitmq.js';
import { runLauncher } from './launcher/run-launcher.js';

await runLauncher(async () => {
  for (const server of [MARIADB, RABBITMQ]) chooseRuntime(server);
  await provideChromium();
  return 0;
});
