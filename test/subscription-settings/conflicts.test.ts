import { expect, test } from '@jest/globals';
import { conflictsWith } from '../../src/subscriptions/settings/conflicts.js';
import { drafted, faults, type Input } from './drafting.js';

const plain = { profile: 'PLAIN_HMAC', secret: 'long enough', eventTypes: ['invoice.paid'] } as const;

test.each<[string, Input, string[]]>([
  ['the same URL and event type', {}, ['ALREADY_EXISTS url']],
  ['the same URL written differently', { url: ' HTTPS://Receiver.test:443/hook' }, ['ALREADY_EXISTS url']],
  ['a pattern that covers the event type', { eventTypes: ['invoice.*'] }, ['ALREADY_EXISTS url']],
  ['another event type', { eventTypes: ['invoice.sent'] }, []],
  ['another URL', { url: 'https://receiver.test/other' }, []],
])('a second PLAIN_HMAC subscription with %s', async (_name, input, expected) => {
  const [first, second] = [await drafted(plain), await drafted({ ...plain, ...input })];
  expect(faults(conflictsWith(second.settings, [first.settings]))).toEqual(expected);
});

test('other profiles may repeat a URL', async () => {
  const { settings } = await drafted();
  expect(conflictsWith(settings, [settings])).toEqual([]);
});
