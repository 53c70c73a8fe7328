import { describe, expect, test } from '@jest/globals';
import { WebhookAsymmetric } from 'standardwebhooks';
import { HOUR } from '../../src/model/clock.js';
import { rotateSecret } from '../../src/subscriptions/settings/rotate-secret.js';
import { documentedChallengeAnswerer, documentedVerifier } from '../profiles/documented-verifiers.js';
import { answerWith, type Respond, startReceiver } from './receiver.js';
import { message, senderWith, targetFor } from './sending.js';

const verifyOns = await documentedVerifier('ONS');
const answerChallenge = await documentedChallengeAnswerer();

function failure(cause: RegExp) {
  return [{ code: 'VERIFICATION_FAILED', field: ['url'], message: expect.stringMatching(cause) }];
}

test('a subscription that asks for no check gets no call', async () => {
  const receiver = await startReceiver();
  expect(await senderWith().verifyEndpoint(await targetFor(receiver.url), 'acme')).toEqual([]);
  expect(receiver.sockets).toHaveLength(0);
});

describe('the ONS pair of NOP calls', () => {
  function checking(secret: string, refusal = 401): Respond {
    return (response, request) => {
      try {
        verifyOns(request, secret);
        response.end();
      } catch {
        response.writeHead(refusal).end();
      }
    };
  }

  async function verify(respond: Respond) {
    const receiver = await startReceiver(respond);
    const target = await targetFor(receiver.url, { profile: 'ONS', secret: 'shared secret' });
    return { receiver, errors: await senderWith().verifyEndpoint(target, 'acme') };
  }

  test('passes a receiver that checks signatures', async () => {
    const { receiver, errors } = await verify(checking('shared secret'));
    expect(errors).toEqual([]);
    const nop = { customerCode: 'acme', modelType: 'nop', eventType: 'NOP', id: 0, amountOfRetries: 0 };
    expect(receiver.requests.map((request) => request.json())).toMatchObject([nop, nop]);
  });

  test.each<[string, Respond, RegExp]>([
    ['accepts anything', answerWith(200), /wrongly signed test call with 401. It answered 200/],
    ['refuses with 403', checking('shared secret', 403), /It answered 403/],
    ['has another secret', checking('other'), /correctly signed.*401/],
    ['answers 204', answerWith(204), /only 200 counts/],
  ])('fails a receiver that %s', async (_name, respond, cause) => {
    expect((await verify(respond)).errors).toEqual(failure(cause));
  });
});

describe('the STANDARD challenge', () => {
  const secret = `whsec_${Buffer.alloc(32, 1).toString('base64')}`;
  const otherSecret = `whsec_${Buffer.alloc(32, 2).toString('base64')}`;

  function answering(key: string, status = 204): Respond {
    return (response, request) => response.writeHead(status, answerChallenge(request, key)).end();
  }

  test('passes a receiver with the secret, is signed, and never rides on an event', async () => {
    const receiver = await startReceiver((response, request, index) =>
      index === 0 ? answering(secret)(response, request, index) : response.end(),
    );
    const [sender, target] = [senderWith(), await targetFor(receiver.url, { secret, challenge: true })];
    expect(await sender.verifyEndpoint(target, 'acme')).toEqual([]);
    expect((await documentedVerifier('STANDARD'))(receiver.only(), secret)).toMatchObject({
      type: 'webhook.test',
    });
    await sender.send(target, message());
    expect(receiver.at(1).headers).not.toHaveProperty('webhook-challenge');
  });

  test.each<[string, Respond, RegExp]>([
    ['has another secret', answering(otherSecret), /header is wrong/],
    ['ignores it', answerWith(200), /It sent none/],
    ['answers 500', answering(secret, 500), /answered 500/],
    [
      'echoes it',
      (response, { headers }) =>
        response.setHeader('webhook-challenge-response', String(headers['webhook-challenge'])).end(),
      /header is wrong/,
    ],
  ])('fails a receiver that %s', async (_name, respond, cause) => {
    const target = await targetFor((await startReceiver(respond)).url, { secret, challenge: true });
    expect(await senderWith().verifyEndpoint(target, 'acme')).toEqual(failure(cause));
  });

  test('takes the previous secret until its grace ends', async () => {
    const before = await targetFor((await startReceiver(answering(secret))).url, { secret, challenge: true });
    const target = { ...before, ...rotateSecret(before, { graceSeconds: 600 }, Date.now()).draft };
    expect(await senderWith().verifyEndpoint(target, 'acme')).toEqual([]);
    expect(await senderWith({ clock: () => Date.now() + HOUR }).verifyEndpoint(target, 'acme')).toEqual(
      failure(/wrong/),
    );
  });

  test("with Ed25519, passes only for this subscription's id", async () => {
    const receiver = await startReceiver((response, { headers }) => {
      const verifier = new WebhookAsymmetric(created.id, [String(created.settings.publicKey)]);
      response.setHeader(
        'webhook-challenge-response',
        verifier.endpointVerificationResponse(String(headers['webhook-challenge'])),
      );
      response.end();
    });
    const created = await targetFor(receiver.url, { signatureScheme: 'ED25519' });
    const target = { ...created, settings: { ...created.settings, challenge: true } };
    expect(await senderWith().verifyEndpoint(target, 'acme')).toEqual([]);
    expect(await senderWith().verifyEndpoint({ ...target, id: 'other' }, 'acme')).toEqual(failure(/wrong/));
  });
});
