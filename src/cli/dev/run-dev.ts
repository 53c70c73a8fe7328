import { startGateway } from '../../app.js';
import { loadSettings } from '../../settings/load-settings.js';
import { createLogger } from '../../telemetry/logger.js';
import { GraphqlClient } from '../client/graphql-client.js';
import { listenOn } from '../listen/http-listener.js';
import { printingReceiver } from '../listen/printing-receiver.js';
import { print, printJson, printNote } from '../terminal/print.js';
import { untilSignal } from '../until-signal.js';
import { type Addresses, banner } from './banner.js';
import { readDevState, writeDevState } from './dev-state.js';
import { seed, TENANT } from './seed.js';

export interface DevOptions {
  port?: number;
  json?: boolean;
}

const LOOPBACK = '127.0.0.1';
// With these, a gateway that prints its keys and calls loopback could face a network or real data.
const IGNORED = /^HOOKWELL_(DATABASE_URL|AMQP_URL|HOST|PUBLIC_URL|ROLE|TLS_.*)$/;

export async function runDev({ port, json }: DevOptions): Promise<void> {
  const stopped = untilSignal();
  const settings = loadSettings(devEnvironment(port));
  const { dataDir, adminKey } = settings;
  const earlier = await readDevState(dataDir);

  // The receiver comes first and goes last, so that no waiting delivery finds it closed.
  const handler = printingReceiver({ secret: earlier.secret }, { json });
  const receiver = await listenOn(LOOPBACK, earlier.receiverPort, handler).catch(() =>
    listenOn(LOOPBACK, 0, handler),
  );
  try {
    const gateway = await startGateway(settings, { logger: createLogger('warn') });
    try {
      const { url } = gateway;
      const state = await seed(new GraphqlClient({ url, key: adminKey }), earlier, receiver);
      await writeDevState(dataDir, state);
      const addresses: Addresses = {
        url,
        consoleUrl: `${url}/console#token=${encodeURIComponent(adminKey)}`,
        receiverUrl: receiver.url,
        dataDir,
        adminKey,
        tenant: TENANT,
        integrationId: state.integration.id,
        integrationKey: state.integration.key,
        subscriptionId: state.subscriptionId,
        secret: state.secret,
      };
      if (json) printJson(addresses);
      else print(...banner(addresses));
      await stopped;
    } finally {
      await gateway.stop();
    }
  } finally {
    await receiver.close();
  }
}

function devEnvironment(port: number | undefined): NodeJS.ProcessEnv {
  const env = { ...process.env };
  for (const name of Object.keys(env).filter((name) => env[name] && IGNORED.test(name))) {
    printNote(`${name} is ignored: \`dev\` is embedded and on loopback. \`hookwell serve\` follows it.`);
    delete env[name];
  }
  const allowed = ['127.0.0.0/8', '::1/128', env.HOOKWELL_ALLOW_DESTINATIONS].filter(Boolean).join(',');
  return { ...env, HOOKWELL_PORT: port?.toString(), HOOKWELL_ALLOW_DESTINATIONS: allowed };
}
