import { beforeAll, describe, expect, test } from '@jest/globals';
import { connectionOf } from '../../src/cli/client/connection.js';
import { GraphqlClient } from '../../src/cli/client/graphql-client.js';
import { MODES } from '../support/backend.js';
import { movableClock, useGateway } from '../support/gateway.js';
import { administration } from './administration.js';
import { deliveries } from './deliveries.js';
import { examples } from './examples.js';
import { publishing } from './publishing.js';
import { redelivery } from './redelivery.js';
import { resync } from './resync.js';
import { subscriptions } from './subscriptions.js';

const ADMIN_KEY = 'any string of 24 characters, or möre: ключ 🔑';

/** `fetch` sends each character of a header as one byte, so this is what curl sends. */
const inUtf8 = (text: string) => Buffer.from(text).toString('latin1');

// One file, so that the topics share the cost of starting a gateway.
describe.each(MODES)('on %s', (mode) => {
  const clock = movableClock();
  const gateway = useGateway(mode, { clock, env: { HOOKWELL_ADMIN_KEY: ADMIN_KEY } });
  beforeAll(() => void (gateway.admin = gateway.as(inUtf8(ADMIN_KEY))));

  test('the admin key may be any text, and only that text is the key', async () => {
    expect(await gateway.admin.call('viewer', {}, 'kind')).toEqual({ kind: 'ADMIN' });
    const similar = gateway.as(inUtf8(ADMIN_KEY.replace('🔑', '🔒')));
    await expect(similar.call('viewer', {}, 'kind')).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  });

  test('the command line can send that key', async () => {
    const client = new GraphqlClient(connectionOf({ url: gateway.url, key: ADMIN_KEY }, {}));
    expect(await client.request('{ viewer { kind } }')).toEqual({ viewer: { kind: 'ADMIN' } });
  });

  // First, while no other topic's deliveries add to the statements that it counts.
  describe('deliveries', () => deliveries(gateway, clock));
  describe('examples', () => examples(gateway));
  describe('administration', () => administration(gateway));
  describe('publishing', () => publishing(gateway));
  describe('a subscription', () => subscriptions(gateway, clock));
  describe('resync', () => resync(gateway, clock));
  // Last, so that no retention pass has to walk over its thousands of rows.
  describe('redeliver', () => redelivery(gateway, clock));
});
