import { expect, test } from '@jest/globals';
import { DestinationGuard } from '../../src/outbound/destination-guard.js';
import { needsVerification } from '../../src/subscriptions/settings/needs-verification.js';
import { reviseSubscription } from '../../src/subscriptions/settings/revise-subscription.js';
import { drafted, faults, guard } from './drafting.js';

const custom = {
  name: 'Billing',
  description: 'Invoices',
  tenants: ['acme'],
  payloadMode: 'THIN',
  method: 'PUT',
  headers: [{ name: 'x-key', value: 'k' }],
  oauth1: { consumerKey: 'k', consumerSecret: 's' },
  retryDelaysSeconds: [1],
  timeoutSeconds: 2,
} as const;

test('a field left out stays, and the current draft is not touched', async () => {
  const current = await drafted(custom);
  const { draft } = await reviseSubscription(current, { name: 'Renamed', timeoutSeconds: undefined }, guard);
  expect(draft).toEqual({ ...current, settings: { ...current.settings, name: 'Renamed' } });
  expect(current.settings.name).toBe('Billing');
});

test('null resets a field, and the secret stays', async () => {
  const current = await drafted(custom);
  const nulls = Object.fromEntries(Object.keys(custom).map((name) => [name, null]));
  const { draft } = await reviseSubscription(current, nulls, guard);
  expect(draft).toEqual(await drafted({ secret: current.credentials.secret }));
});

test('the URL, the event types and a required name cannot be reset', async () => {
  const current = await drafted({ profile: 'OTESSE', name: 'Billing' });
  const { userErrors } = await reviseSubscription(
    current,
    { url: null, eventTypes: null, name: null },
    guard,
  );
  expect(faults(userErrors)).toEqual(['INVALID url', 'INVALID eventTypes', 'INVALID name']);
});

test('a new Authorization header clashes with stored OAuth, unless that is removed with it', async () => {
  const current = await drafted(custom);
  const headers = [{ name: 'Authorization', value: 'Basic eA==' }];
  expect(faults((await reviseSubscription(current, { headers }, guard)).userErrors)).toEqual([
    'INVALID headers',
  ]);
  const { draft } = await reviseSubscription(current, { headers, oauth1: null }, guard);
  expect(draft?.credentials).toMatchObject({ headers, oauth1: null });
});

test('only a URL that is given meets the guard', async () => {
  const current = await drafted({ url: 'http://127.0.0.1/hook' });
  const strict = new DestinationGuard([]);
  expect((await reviseSubscription(current, { name: 'Renamed' }, strict)).userErrors).toEqual([]);
  const { userErrors } = await reviseSubscription(current, { url: 'http://127.0.0.1/new' }, strict);
  expect(faults(userErrors)).toEqual(['DESTINATION_NOT_ALLOWED url']);
});

test('a new URL or a new challenge needs verifying, and a new name does not', async () => {
  const { settings } = await drafted();
  const changes = [{ url: 'https://other.test/' }, { challenge: true }, { name: 'Renamed' }];
  expect(changes.map((change) => needsVerification(settings, { ...settings, ...change }))).toEqual([
    true,
    true,
    false,
  ]);
});
