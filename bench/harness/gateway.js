import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Pool } from 'undici';
import { freePort } from '../../scripts/launcher/free-port.js';
import { projectRoot } from '../../scripts/launcher/project.js';
import { EVENT_TYPE, TENANT } from '../load/events.js';
import { createDatabaseAndVhost } from './private-servers.js';
import { startSender } from './sender-process.js';

export const HOOKWELL = join(projectRoot, 'dist/cli/main.js');

const TIMEOUTS = { headersTimeout: 60_000, bodyTimeout: 60_000 };

/** Starts `hookwell serve` with default settings and one tenant. Resolves to its API. */
export async function startGateway(run) {
  const port = await freePort();
  const key = randomBytes(24).toString('base64url');
  const env = {
    ...(run.side === 'production' && (await createDatabaseAndVhost(run))),
    HOOKWELL_PORT: port,
    HOOKWELL_ADMIN_KEY: key,
    HOOKWELL_ENCRYPTION_KEY: randomBytes(32).toString('base64'),
    HOOKWELL_ALLOW_DESTINATIONS: '127.0.0.1/32',
  };
  await startSender(run, { name: 'The gateway', args: [HOOKWELL, 'serve'], env, port, key });

  const gateway = new Gateway(run, `http://127.0.0.1:${port}`, key);
  await gateway.mutate(`tenantCreate(input: { code: "${TENANT}" })`);
  return gateway;
}

class Gateway {
  #pool;
  #adminKey;
  #receiver;

  constructor({ signal, receiver }, origin, adminKey) {
    this.origin = origin;
    this.#adminKey = adminKey;
    this.#receiver = receiver;
    this.#pool = new Pool(origin, TIMEOUTS);
    signal.addEventListener('abort', () => void this.#pool.destroy());
  }

  /** Resolves to the value of the operation's one field, and rejects on any error. */
  async query(query, { variables, key = this.#adminKey } = {}) {
    const { body } = await this.#pool.request({
      method: 'POST',
      path: '/graphql',
      headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    });
    const answer = await body.json();
    const [value] = Object.values(answer.data ?? {});
    const errors = answer.errors ?? value?.userErrors ?? [];
    if (!value || errors.length > 0)
      throw new Error(`${query} failed: ${JSON.stringify(answer).slice(0, 500)}`);
    return value;
  }

  mutate(call, selection = '', options) {
    return this.query(`mutation { ${call} { ${selection} userErrors { message } } }`, options);
  }

  /** Resolves to `{ id, key }` of an integration that is granted everything. */
  async createIntegration(name = 'receiver') {
    const grant = `{ tenant: "${TENANT}", eventTypes: ["*"], entityTypes: ["*"] }`;
    const { integration, apiKey } = await this.mutate(
      `integrationCreate(input: { name: "${name}", grants: [${grant}] })`,
      'integration { id } apiKey',
    );
    return { id: integration.id, key: apiKey };
  }

  /** Resolves to the id of a new subscription to one of the receiver's paths. */
  async subscribe(integration, path, eventType = EVENT_TYPE) {
    const url = this.#receiver.origin + path;
    const { webhookSubscription } = await this.query(
      `mutation ($input: WebhookSubscriptionCreateInput!) {
        webhookSubscriptionCreate(input: $input) { webhookSubscription { id } userErrors { message } }
      }`,
      {
        variables: {
          input: { integrationId: integration.id, url, eventTypes: [eventType], sendTest: false },
        },
      },
    );
    return webhookSubscription.id;
  }

  async failedCount({ key }) {
    return (await this.query('{ failedStore { count } }', { key })).count;
  }
}
