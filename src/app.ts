import { randomInt } from 'node:crypto';
import { SigningKeys } from './access/signing-keys.js';
import { publishMessages } from './api/ingest/publish-messages.js';
import type { Rules, Services } from './api/services.js';
import { type ApiSettings, startApi } from './api/start-api.js';
import { linkTemplateOf } from './catalogue/entity-types.js';
import { DeliveryWatch } from './delivery/delivery-watch.js';
import { Worker } from './delivery/worker.js';
import { type Clock, SECOND } from './model/clock.js';
import { Semaphore } from './model/semaphore.js';
import { DestinationGuard, type Resolve } from './outbound/destination-guard.js';
import { Sender } from './outbound/sender.js';
import { publishNotices } from './publishing/publish-notices.js';
import { Publisher } from './publishing/publisher.js';
import { EmbeddedQueue } from './queue/embedded/embedded-queue.js';
import type { Queue } from './queue/queue.js';
import type { Ingest } from './queue/rabbitmq/ingest.js';
import { advanceBulkJobs } from './recovery/bulk-jobs.js';
import { type Chore, Housekeeper } from './recovery/housekeeper.js';
import { Retention } from './recovery/retention.js';
import { trimFailedStores } from './recovery/trim-failed-stores.js';
import type { Runtime } from './runtime.js';
import type { Settings } from './settings/load-settings.js';
import { migrate, openDatabase } from './store/database/open-database.js';
import { findRetries } from './store/deliveries/retries.js';
import { Directory } from './store/directory/directory.js';
import { clearDeadLeases } from './store/leases.js';
import { RecentEvents } from './store/recent-events.js';
import { checkEncryptionKey } from './store/sealed-values.js';
import type { Store } from './store/store.js';
import { Vault } from './store/vault.js';
import { createLogger, type Logger } from './telemetry/logger.js';
import { Metrics } from './telemetry/metrics.js';
import { reporter } from './telemetry/report-error.js';

const RECENT_EVENT_BYTES = 32 * 1024 * 1024;

export interface Gateway {
  url: string;
  /** Finishes the requests and the calls under way, then closes everything. */
  stop: () => Promise<void>;
}

export interface Surroundings {
  logger?: Logger;
  clock?: Clock;
  resolve?: Resolve;
}

type Defer = (close: () => Promise<void>) => void;

export async function startGateway(settings: Settings, surroundings: Surroundings = {}): Promise<Gateway> {
  const logger = surroundings.logger ?? createLogger(settings.logLevel);
  const closers: (() => Promise<void>)[] = [];
  const closeAll = async (): Promise<void> => {
    for (const close of closers.splice(0).reverse()) await close().catch(reporter(logger, 'stopping'));
  };

  try {
    const url = await start(settings, { ...surroundings, logger }, (close) => closers.push(close));
    const keysIn = settings.keysAreGenerated ? settings.dataDir : undefined;
    logger.info({ url, role: settings.role, keysIn }, 'ready');
    let stopped: Promise<void> | undefined;
    return { url, stop: () => (stopped ??= closeAll().then(() => logger.info('stopped'))) };
  } catch (error) {
    await closeAll();
    throw error;
  }
}

async function start(
  settings: Settings,
  { logger, clock = Date.now, resolve }: Surroundings & { logger: Logger },
  defer: Defer,
): Promise<string> {
  const { role, variables } = settings;
  const store = await openStore(settings, clock, logger, defer);
  const queue = await openQueue(settings, store, logger);
  defer(() => queue.close());

  let url = '';
  const publicUrl = (): string => variables.HOOKWELL_PUBLIC_URL?.replace(/\/+$/, '') ?? url;
  if (role === 'worker' && variables.HOOKWELL_PUBLIC_URL === undefined)
    logger.warn(
      'HOOKWELL_PUBLIC_URL is not set, so links in webhooks name this worker, which does not serve them',
    );
  const signingKeys = new SigningKeys(store);
  const guard = new DestinationGuard(variables.HOOKWELL_ALLOW_DESTINATIONS, resolve);
  const sender = new Sender({
    guard,
    clock,
    publicUrl,
    signingKey: () => signingKeys.current(),
    linkTemplate: (entityType, apiVersion) => linkTemplateOf(store.directory.view, entityType, apiVersion),
  });
  defer(() => sender.close());

  const recentEvents = new RecentEvents(role === 'all' ? RECENT_EVENT_BYTES : 0, clock);
  const runtime: Runtime = {
    ...store,
    processId: randomInt(1, 2 ** 48),
    queue,
    guard,
    sender,
    recentEvents,
    logger,
    metrics: new Metrics(),
  };
  const rules = rulesOf(settings);
  const services: Services = {
    ...runtime,
    rules,
    publisher: new Publisher(runtime, rules),
    signingKeys,
    deliveryWatch: new DeliveryWatch(runtime),
    largeReads: new Semaphore(3),
    publicUrl,
    managementUrl: variables.HOOKWELL_MANAGEMENT_URL ?? null,
    isEmbedded: 'file' in settings.database,
  };

  const ingest = await startIngest(settings, services, defer);
  // Before the worker, because links in webhooks need the URL.
  const api = await startApi(services, apiSettingsOf(settings));
  url = api.url;
  const worker = role === 'api' ? null : new Worker(runtime);
  services.publisher.beginHandover = worker && (() => worker.beginHandover());
  const running = [api, new Housekeeper(runtime, choresOf(services)), ...(worker ? [worker] : [])];
  defer(async () => void (await Promise.all(running.map((part) => part.stop()))));
  // Whoever sees "ready" finds the exchange. A broker that is down is not waited for twice.
  if (queue.isConnected) await ingest?.declared();
  return url;
}

async function openStore(settings: Settings, clock: Clock, logger: Logger, defer: Defer): Promise<Store> {
  const database = await openDatabase(settings.database);
  defer(() => database.close());
  const migrations = await migrate(database);
  if (migrations.length > 0) logger.info({ migrations }, 'database migrated');
  if ('file' in settings.database) await database.transaction(clearDeadLeases);

  const vault = new Vault(settings.encryptionKey, settings.variables.HOOKWELL_OTHER_ENCRYPTION_KEYS);
  const store = { database, directory: new Directory(database, clock), vault, clock };
  await checkEncryptionKey(store);
  return store;
}

async function openQueue({ amqpUrl }: Settings, { database, clock }: Store, logger: Logger): Promise<Queue> {
  if (amqpUrl !== null)
    return (await import('./queue/rabbitmq/rabbit-queue.js')).RabbitQueue.open(amqpUrl, clock, logger);
  return new EmbeddedQueue({
    clock,
    nextRetries: (limit) => database.session((sql) => findRetries(sql, Number.MAX_SAFE_INTEGER, limit)),
    onError: reporter(logger, 'retries'),
  });
}

async function startIngest(settings: Settings, services: Services, defer: Defer): Promise<Ingest | null> {
  const { amqpUrl, adminKey, role } = settings;
  if (amqpUrl === null || role === 'worker') return null;
  const { Ingest } = await import('./queue/rabbitmq/ingest.js');
  const ingest = new Ingest(amqpUrl, publishMessages(services, adminKey), services.logger);
  defer(() => ingest.stop());
  return ingest;
}

function choresOf(services: Services): Chore[] {
  const { rules, publisher } = services;
  const retention = new Retention(services, rules);
  return [
    { name: 'bulk jobs', run: () => advanceBulkJobs(services, rules), pauseMs: SECOND / 4 },
    { name: 'failed stores', run: () => trimFailedStores(services, rules), pauseMs: SECOND / 2 },
    { name: 'operational events', run: () => publishNotices(services, publisher), pauseMs: SECOND / 2 },
    { name: 'retention', run: () => retention.step(), pauseMs: SECOND },
  ];
}

function rulesOf({ variables }: Settings): Rules {
  return {
    failedRetentionMs: variables.HOOKWELL_FAILED_RETENTION,
    failedCapacity: variables.HOOKWELL_FAILED_CAPACITY,
    deliveryRetentionMs: variables.HOOKWELL_DELIVERY_RETENTION,
    eventRetentionMs: variables.HOOKWELL_EVENT_RETENTION,
    tombstoneRetentionMs: variables.HOOKWELL_TOMBSTONE_RETENTION,
    idempotencyRetentionMs: variables.HOOKWELL_IDEMPOTENCY_RETENTION,
    auditRetentionMs: variables.HOOKWELL_AUDIT_RETENTION,
    strictCatalogue: variables.HOOKWELL_STRICT_CATALOGUE,
    loopLimit: variables.HOOKWELL_LOOP_LIMIT,
    loopWindowMs: variables.HOOKWELL_LOOP_WINDOW,
    maxSubscriptionsPerIntegration: variables.HOOKWELL_MAX_SUBSCRIPTIONS,
  };
}

function apiSettingsOf({ role, adminKey, tls, variables }: Settings): ApiSettings {
  return {
    host: variables.HOOKWELL_HOST,
    port: variables.HOOKWELL_PORT,
    tls,
    adminKey,
    metricsKey: variables.HOOKWELL_METRICS_KEY,
    requestsPerSecond: variables.HOOKWELL_RATE_LIMIT,
    trustedProxies: variables.HOOKWELL_TRUSTED_PROXIES,
    clientCertificateHeader: variables.HOOKWELL_CLIENT_CERT_HEADER,
    isWorkerOnly: role === 'worker',
  };
}
