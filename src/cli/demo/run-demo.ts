import { randomBytes } from 'node:crypto';
import { startGateway } from '../../app.js';
import { createLogger } from '../../telemetry/logger.js';
import { GraphqlClient } from '../client/graphql-client.js';
import { createIntegration, ensureTenant, subscribe } from '../client/set-up.js';
import { listenOn } from '../listen/http-listener.js';
import { newSecret } from '../listen/new-secret.js';
import { untilSignal } from '../until-signal.js';
import { Consumer } from './consumer.js';
import { Narrator } from './narrator.js';
import { Producer } from './producer.js';
import { type Defer, setStage, TENANT_PREFIX } from './stage.js';
import { LADDER_SECONDS, tellStory } from './story.js';

export async function runDemo({ json = false }: { json?: boolean }): Promise<void> {
  const interruption = new AbortController();
  void untilSignal().then(() => interruption.abort());
  const cleanUps: (() => Promise<unknown>)[] = [];
  try {
    await perform(new Narrator(json, interruption.signal), (cleanUp) => cleanUps.unshift(cleanUp));
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

async function perform(narrator: Narrator, defer: Defer): Promise<void> {
  const settings = await setStage(process.env, defer);
  const gateway = await startGateway(settings, { logger: createLogger('error') });
  defer(() => gateway.stop());
  const { url } = gateway;

  const admin = new GraphqlClient({ url, key: settings.adminKey });
  const tenant = TENANT_PREFIX + randomBytes(4).toString('hex');
  await ensureTenant(admin, tenant);
  const integration = await createIntegration(admin, `Accounting of ${tenant}`, tenant);

  const secret = newSecret();
  const consumer = new Consumer(new GraphqlClient({ url, key: integration.key }), tenant);
  const endpoint = await listenOn('127.0.0.1', 0, consumer.endpoint(secret));
  defer(endpoint.close);
  await subscribe(admin, {
    integrationId: integration.id,
    name: 'Invoices',
    url: endpoint.url,
    secret,
    retryDelaysSeconds: LADDER_SECONDS,
  });

  const store = 'url' in settings.database ? 'MySQL' : 'SQLite';
  narrator.chapter('The cast');
  narrator.say(
    `A gateway on ${store} and ${settings.amqpUrl ? 'RabbitMQ' : 'the embedded queue'}, at ${url}.`,
  );
  narrator.say(`A producer of invoices, and a receiver at ${endpoint.url} that keeps a copy of them.`);
  await tellStory(narrator, new Producer(admin, tenant), consumer);
}
