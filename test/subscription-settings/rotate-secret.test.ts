import { expect, test } from '@jest/globals';
import { rotateSecret } from '../../src/subscriptions/settings/rotate-secret.js';
import { drafted, faults } from './drafting.js';

const secret = `whsec_${Buffer.alloc(24, 1).toString('base64')}`;

test('the outgoing secret is kept for the grace period', async () => {
  const { draft } = rotateSecret(await drafted({ secret }), { graceSeconds: 60 }, 1000);
  expect(draft?.credentials.secret).not.toBe(secret);
  expect(draft?.credentials.previousSecret).toEqual({ secret, expiresAt: 61_000 });
});

test('repeating a rotation keeps the secret that receivers still use', async () => {
  const current = await drafted();
  const once = { ...current, ...rotateSecret(current, { secret, graceSeconds: 60 }, 0).draft };
  const { draft } = rotateSecret(once, { secret, graceSeconds: 60 }, 5000);
  expect(draft?.credentials.previousSecret).toEqual({
    secret: current.credentials.secret,
    expiresAt: 60_000,
  });
});

test('a rotation without grace ends an earlier grace too', async () => {
  const current = await drafted();
  const once = { ...current, ...rotateSecret(current, { graceSeconds: 60 }, 0).draft };
  expect(rotateSecret(once, { graceSeconds: 0 }, 0).draft?.credentials.previousSecret).toBeNull();
});

test('a profile with room for one signature switches at once', async () => {
  const { draft } = rotateSecret(
    await drafted({ profile: 'OFFICERND' }),
    { secret: 'new', graceSeconds: 60 },
    0,
  );
  expect(draft?.credentials).toMatchObject({ secret: 'new', previousSecret: null });
});

test.each([
  [{ profile: 'ORTEC' }, { graceSeconds: 0 }, 'INVALID'],
  [{ profile: 'ONS', secret: 'old' }, { graceSeconds: 0 }, 'INVALID secret'],
  [{}, { secret: 'plain', graceSeconds: 0 }, 'INVALID secret'],
  [{}, { graceSeconds: -1 }, 'INVALID graceSeconds'],
  [{}, { graceSeconds: 31 * 86_400 }, 'INVALID graceSeconds'],
] as const)('rotating %j with %j is refused', async (input, rotation, fault) => {
  const { draft, userErrors } = rotateSecret(await drafted(input), rotation, 0);
  expect([draft, faults(userErrors)]).toEqual([undefined, [fault]]);
});
