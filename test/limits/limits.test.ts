import { afterAll, afterEach, beforeAll, describe, expect } from '@jest/globals';
import { createBackend } from '../support/backend.js';
import { type GatewayProcess, spawnGateway } from '../support/gateway-process.js';
import { floods } from './floods.js';
import { internalErrors } from './internal-errors.js';
import { operations } from './operations.js';
import { MAX_SUBSCRIPTIONS, quotas, RATE_LIMIT } from './quotas.js';
import { requests } from './requests.js';
import { values } from './values.js';

// One process meets every excess in turn, so what one of them leaves in the heap counts against the rest.
const gateway = {} as GatewayProcess;

beforeAll(async () => {
  const env = {
    HOOKWELL_RATE_LIMIT: String(RATE_LIMIT),
    HOOKWELL_MAX_SUBSCRIPTIONS: String(MAX_SUBSCRIPTIONS),
  };
  gateway.backend = await createBackend('servers');
  Object.assign(
    gateway,
    await spawnGateway(gateway.backend, { env, nodeArgs: ['--max-old-space-size=512'] }),
  );
});

afterEach(async () => {
  expect(gateway.stderr()).toBe('');
  expect(await gateway.admin.call('viewer', {}, 'kind')).toEqual({ kind: 'ADMIN' });
  expect(gateway.logs.filter(({ level }) => level === 'error')).toEqual([]);
});

afterAll(async () => {
  await gateway.stop?.();
  await gateway.backend?.drop();
});

describe('a request', () => requests(gateway));
describe('a value', () => values(gateway));
describe('an operation', () => operations(gateway));
describe('an integration', () => quotas(gateway));
describe('many large requests at once', () => floods(gateway));
describe('an internal error', () => internalErrors(gateway));
