import { expect, test } from '@jest/globals';
import { PROFILE_NAMES } from '../../src/model/subscription.js';
import { profileOf, retryDelaysOf, timeoutSecondsOf } from '../../src/profiles/registry.js';
import { answerWith, startReceiver } from '../outbound/receiver.js';
import { message, senderWith, targetFor } from '../outbound/sending.js';

test.each([
  ['STANDARD', [200, 201, 202, 204, 299]],
  ['ORTEC', [200, 201, 202]],
  ['OTESSE', [200, 201, 202, 204, 299]],
  ['OFFICERND', [200, 201, 202, 204, 299]],
  ['ONS', [200]],
  ['PLAIN_HMAC', [200, 201, 202, 204, 299]],
] as const)('%s takes %j for success', async (profile, expected) => {
  const successes = [];
  for (const status of [200, 201, 202, 204, 299, 304, 400, 500]) {
    const receiver = await startReceiver(answerWith(status));
    const result = await senderWith().send(await targetFor(receiver.url, { profile }), message());
    expect(result.error).toEqual(result.succeeded ? null : expect.stringContaining(`answered ${status}`));
    if (result.succeeded) successes.push(status);
  }
  expect(successes).toEqual(expected);
});

test("ORTEC's ladder doubles, and then fills a day with half hours", () => {
  const delays = profileOf('ORTEC').retryDelaysSeconds;
  const total = delays.reduce((sum, delay) => sum + delay);
  expect(delays.slice(0, 9)).toEqual([10, 20, 40, 80, 160, 320, 640, 1800, 1800]);
  expect(total).toBeLessThanOrEqual(86_400);
  expect(total + 1800).toBeGreaterThan(86_400);
});

test('only OFFICERND shows a secret twice, and only ONS needs an entity', () => {
  expect(PROFILE_NAMES.filter((name) => profileOf(name).secretRevealable)).toEqual(['OFFICERND']);
  expect(PROFILE_NAMES.filter((name) => profileOf(name).requiresEntity)).toEqual(['ONS']);
});

test("a subscription's own ladder and timeout come before the profile's", async () => {
  const { settings } = await targetFor('http://127.0.0.1/', { profile: 'OTESSE' });
  expect([retryDelaysOf(settings), timeoutSecondsOf(settings)]).toEqual([[10, 60, 600, 3600], 15]);
  const own = { ...settings, retryDelaysSeconds: [], timeoutSeconds: 2 };
  expect([retryDelaysOf(own), timeoutSecondsOf(own)]).toEqual([[], 2]);
});
