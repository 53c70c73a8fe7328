import { describe, expect, test } from '@jest/globals';
import { WebhookAsymmetricSigner } from 'standardwebhooks';
import { MINUTE } from '../../src/model/clock.js';
import { PROFILE_NAMES } from '../../src/model/subscription.js';
import type { Target } from '../../src/outbound/sender.js';
import { rotateSecret } from '../../src/subscriptions/settings/rotate-secret.js';
import { secretForReceiver } from '../../src/subscriptions/settings/secret-for-receiver.js';
import { startReceiver } from '../outbound/receiver.js';
import {
  captureCall,
  gatewayKey,
  message,
  newGatewayKey,
  senderWith,
  targetFor,
} from '../outbound/sending.js';
import { documentedVerifier } from './documented-verifiers.js';

const FORMATS = [
  ...PROFILE_NAMES.map((profile) => ({ heading: profile, input: { profile } })),
  { heading: 'Ed25519', input: { signatureScheme: 'ED25519' as const } },
];

function keyOf(target: Target, keySet = gatewayKey.keySet): unknown {
  const { publicKey } = target.settings;
  return publicKey ? { subscriptionId: target.id, publicKey } : (target.credentials.secret ?? keySet);
}

describe.each(FORMATS)('the documented $heading verifier', ({ heading, input }) => {
  test('accepts a call with text beyond ASCII', async () => {
    const { request, target } = await captureCall(input, { tenant: 'café', dataJson: '{"note":"東京 🎉"}' });
    const verify = await documentedVerifier(heading);
    expect(verify(request, keyOf(target))).toEqual(JSON.parse(request.text));
  });

  test('accepts the test call', async () => {
    const receiver = await startReceiver();
    const target = await targetFor(receiver.url, input);
    await senderWith().sendTest(target, 'acme');
    const verify = await documentedVerifier(heading);
    expect(JSON.stringify(verify(receiver.only(), keyOf(target)))).toMatch(/"webhook\.test"|"NOP"/);
  });

  test('rejects a changed byte', async () => {
    const { request, target } = await captureCall(input);
    const verify = await documentedVerifier(heading);
    const body = Buffer.from(request.text.replace('42', '43'));
    expect(() => verify({ ...request, body }, keyOf(target))).toThrow(/signature/);
  });

  test('rejects a call under another key', async () => {
    const { request, target } = await captureCall(input);
    const other = { ...(await targetFor(target.settings.url, input)), id: target.id };
    const otherKey = keyOf(other, (await newGatewayKey()).keySet);
    const verify = await documentedVerifier(heading);
    expect(() => verify(request, otherKey)).toThrow(/signature/);
  });
});

test.each(['STANDARD', 'OTESSE'] as const)(
  'a %s retry ten minutes later is signed afresh',
  async (profile) => {
    const receiver = await startReceiver();
    const target = await targetFor(receiver.url, { profile });
    await senderWith({ clock: () => Date.now() - 10 * MINUTE }).send(target, message());
    await senderWith().send(target, { ...message(), earlierAttempts: 1 });

    const verify = await documentedVerifier(profile);
    expect(() => verify(receiver.at(0), keyOf(target))).toThrow(/too old/i);
    expect(verify(receiver.at(1), keyOf(target))).toEqual(JSON.parse(receiver.at(0).text));
  },
);

test.each([
  ['STANDARD', 'HMAC'],
  ['Ed25519', 'ED25519'],
] as const)('%s: the previous key verifies until its grace ends', async (heading, signatureScheme) => {
  const receiver = await startReceiver();
  const before = await targetFor(receiver.url, { signatureScheme });
  let now = Date.now();
  const after = { ...before, ...rotateSecret(before, { graceSeconds: 60 }, now).draft };
  const sender = senderWith({ clock: () => now });
  await sender.send(after, message());
  now += MINUTE;
  await sender.send(after, message());

  const verify = await documentedVerifier(heading);
  expect(verify(receiver.at(0), keyOf(before))).toMatchObject({ tenant: 'acme' });
  expect(verify(receiver.at(0), keyOf(after))).toMatchObject({ tenant: 'acme' });
  expect(verify(receiver.at(1), keyOf(after))).toMatchObject({ tenant: 'acme' });
  expect(() => verify(receiver.at(1), keyOf(before))).toThrow(/signature/);
});

test('an imported Ed25519 key keeps its public key, which is all that the receiver is shown', async () => {
  const secret = `whsk_${Buffer.alloc(32, 7).toString('base64')}`;
  const { target } = await captureCall({ signatureScheme: 'ED25519', secret });
  expect(secretForReceiver(target)).toBe(new WebhookAsymmetricSigner(secret).publicKey());
});

test('a secret beyond ASCII signs with its UTF-8 bytes', async () => {
  const { request } = await captureCall({ profile: 'PLAIN_HMAC', secret: ' geheim-ß-🔑 ' });
  const verify = await documentedVerifier('PLAIN_HMAC');
  expect(verify(request, Buffer.from(' geheim-ß-🔑 ', 'utf8'))).toMatchObject({ Event: 'invoice.updated' });
});
