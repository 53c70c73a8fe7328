import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import {
  documentedBody,
  documentedChallengeAnswerer,
  documentedVerifier,
} from '../profiles/documented-verifiers.js';
import { checkAgainst, document } from '../rest/openapi-document.js';
import type { TestGateway } from '../support/gateway.js';
import { type Call, startReceiver } from '../support/receiver.js';
import { invoiceEvent, setScene } from '../support/scene.js';

const newSecret = () => `whsec_${randomBytes(32).toString('base64')}`;
const requestOf = ({ headers, text }: Call) => ({ headers, body: Buffer.from(text) });

const EVENT = invoiceEvent(42, 'UPDATE', null, {
  dataJson: '{"id": "42", "total": 12345678901234567890, "name": "Zoë 🦉"}',
  previousAttributes: { total: 100 },
  parents: { company: '9' },
  actor: { id: 'u1', type: 'user', source: 'web' },
});

/** Answers as the manual tells a receiver to: 200 if its `verify` returns, and 401 if that throws. */
async function documentedReceiver(heading: string, key: unknown) {
  const verify = await documentedVerifier(heading);
  const receiver = Object.assign(await startReceiver(), { verify, key });
  receiver.answer = (call) => {
    try {
      verify(requestOf(call), receiver.key);
      return 200;
    } catch {
      return 401;
    }
  };
  return receiver;
}

export function describeProfiles(gateway: TestGateway) {
  /** The heading in the manual, the subscription's fields, and how its receiver comes by a right and a wrong key. */
  const sharedSecret = ({ secret }: any) => [secret, newSecret()];
  const cases: [string, any, (created: any) => unknown[] | Promise<unknown[]>][] = [
    ['STANDARD', { profile: 'STANDARD' }, sharedSecret],
    ['OTESSE', { profile: 'OTESSE', name: 'Required', method: 'PUT' }, sharedSecret],
    ['OFFICERND', { profile: 'OFFICERND' }, sharedSecret],
    ['ONS', { profile: 'ONS', secret: 'agreed beforehand' }, sharedSecret],
    ['PLAIN_HMAC', { profile: 'PLAIN_HMAC', secret: 'agreed beforehand' }, sharedSecret],
    [
      'Ed25519',
      { profile: 'STANDARD', signatureScheme: 'ED25519' },
      ({ secret, webhookSubscription: { id } }) => {
        const stranger = generateKeyPairSync('ed25519').publicKey.export({ format: 'der', type: 'spki' });
        return [secret, `whpk_${stranger.subarray(-32).toString('base64')}`].map((publicKey) => ({
          subscriptionId: id,
          publicKey,
        }));
      },
    ],
    [
      'ORTEC',
      { profile: 'ORTEC' },
      async () => {
        const keySet: any = await (await fetch(`${gateway.url}/webhook-keys`)).json();
        const stranger = generateKeyPairSync('rsa', { modulusLength: 2048 }).publicKey.export({
          format: 'jwk',
        });
        return [keySet, { keys: [{ ...keySet.keys[0], ...stranger }] }];
      },
    ],
  ];

  describe('a receiver that follows the manual', () => {
    test.each(cases)(
      'accepts %s, but not with a changed byte or a wrong key',
      async (heading, fields, keysOf) => {
        const scene = await setScene(gateway);
        const receiver = await documentedReceiver(heading, fields.secret);
        const input = {
          url: receiver.url,
          eventTypes: ['*'],
          retryDelaysSeconds: [],
          sendTest: false,
          ...fields,
        };
        const created = await scene.client.must(
          'webhookSubscriptionCreate',
          { input },
          'secret webhookSubscription { id }',
        );
        const [rightKey, wrongKey] = await keysOf(created);

        receiver.key = rightKey;
        const tested = await scene.client.must(
          'webhookSubscriptionTest',
          created.webhookSubscription,
          'testAttempt { succeeded }',
        );
        expect(tested.testAttempt.succeeded).toBe(true);
        await scene.publish(EVENT);
        await scene.settled('SUCCEEDED', 1);
        const delivered = receiver.calls.at(-1)!;
        expect(Object.keys(delivered.json)).toEqual(Object.keys(await documentedBody(fields.profile)));
        const changed = { ...delivered, text: delivered.text.replace('invoice', 'invoicf') };
        expect(() => receiver.verify(requestOf(changed), rightKey)).toThrow(/signature/i);

        receiver.key = wrongKey;
        await scene.publish(EVENT);
        expect(await scene.settled('FAILED', 1)).toMatchObject([{ attempts: [{ responseStatus: 401 }] }]);

        for (const { method, headers, json } of receiver.calls) {
          const { parameters, requestBody } = document.webhooks[fields.profile][method.toLowerCase()];
          checkAgainst(requestBody.content[headers['content-type']!.split(';')[0]].schema, json);
          expect(
            parameters.filter(({ name, required }: any) => required && !headers[name.toLowerCase()]),
          ).toEqual([]);
        }
      },
    );

    test('passes the ONS check only with the right secret, also when the URL changes', async () => {
      const { client } = await setScene(gateway);
      const receiver = await documentedReceiver('ONS', 'right');
      const input = { url: receiver.url, eventTypes: ['*'], profile: 'ONS' };
      const create = (secret: string) =>
        client.call(
          'webhookSubscriptionCreate',
          { input: { ...input, secret } },
          'webhookSubscription { id }',
        );
      expect((await create('wrong')).userErrors).toMatchObject([{ code: 'VERIFICATION_FAILED' }]);

      const { id } = (await create('right')).webhookSubscription;
      const acceptsAnything = await startReceiver(200);
      const moved = await client.call('webhookSubscriptionUpdate', {
        id,
        input: { url: acceptsAnything.url },
      });
      expect(moved.userErrors).toMatchObject([{ code: 'VERIFICATION_FAILED' }]);
      expect((await client.call('webhookSubscriptions', {}, 'nodes { url }')).nodes).toEqual([
        { url: receiver.url },
      ]);
    });

    test('passes the challenge only with the right secret', async () => {
      const { client } = await setScene(gateway);
      const [secret, answerChallenge] = [newSecret(), await documentedChallengeAnswerer()];
      const { url } = await startReceiver(
        (call, response) => void response.writeHead(204, answerChallenge(requestOf(call), secret)).end(),
      );
      const input = { url, eventTypes: ['*'], challenge: true, sendTest: false };
      const create = (given: string) =>
        client.call('webhookSubscriptionCreate', { input: { ...input, secret: given } });
      expect((await create(newSecret())).userErrors).toMatchObject([{ code: 'VERIFICATION_FAILED' }]);
      expect((await create(secret)).userErrors).toEqual([]);
    });
  });

  test('ONS takes only 200, skips events without an entity, and counts attempts across redeliveries', async () => {
    const scene = await setScene(gateway);
    const statuses = [200, 401, 204, 200];
    const receiver = await scene.subscribe({ profile: 'ONS', secret: 's' }, () => statuses.shift());
    await scene.publish({}, invoiceEvent('12345678901234567890'));
    await scene.settled('FAILED', 1);
    await scene.client.must('redeliver');
    await scene.settled('SUCCEEDED', 1);
    expect(await scene.deliveries()).toHaveLength(1);
    expect(receiver.calls.slice(2).map(({ json }) => json.amountOfRetries)).toEqual([0, 1]);
    expect(receiver.calls[3].text).toContain('"id":12345678901234567890,');
  });
}
