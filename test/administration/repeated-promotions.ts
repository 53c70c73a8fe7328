import { describe, expect, test } from '@jest/globals';
import { WebhookAsymmetric } from 'standardwebhooks';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { setStages } from './stages.js';

export function describeRepeatedPromotions(gateway: TestGateway) {
  async function promoteOnce(fields: object = {}, extras: object = {}) {
    const stages = await setStages(gateway, { entityTypes: ['invoice'] });
    const source = await stages.development.subscribe(fields);
    const target = await startReceiver();
    const wish = { webhookSubscriptionId: source.id, url: target.url };
    const first = await stages.promote({ ...wish, ...extras });
    return { ...stages, ...first, source, target, wish, targetId: first.subscriptions[0].id };
  }
  const headers = [{ name: 'x-token', value: 'of staging' }];

  describe('a later promotion', () => {
    test('updates the same subscription, which keeps its credentials however its URL is spelled', async () => {
      const { development, source, target, wish, targetId, ...stages } = await promoteOnce({}, { headers });
      await development.client.must('webhookSubscriptionUpdate', {
        id: source.id,
        input: { name: 'Renamed' },
      });
      const { promotion } = await stages.request({ ...wish, url: wish.url.replace('http', 'HTTP') });
      expect(await stages.difference()).toMatchObject({
        addedEventTypes: [],
        subscriptions: [{ targetId, changes: [{ field: 'name', from: null, to: '"Renamed"' }] }],
      });
      expect(await stages.approve(promotion.id, null)).toMatchObject({
        apiKey: null,
        subscriptions: [{ id: targetId, secret: null }],
      });
      await stages.publishInStaging();
      expect((await target.received(1))[0].headers['x-token']).toBe('of staging');
    });

    test("to another URL drops the next stage's credentials, and the admin sees that", async () => {
      const { wish, ...stages } = await promoteOnce({}, { headers });
      const elsewhere = await startReceiver();
      const { promotion } = await stages.request({ ...wish, url: elsewhere.url });
      expect((await stages.difference()).subscriptions[0].changes).toMatchObject([
        { field: 'url' },
        { field: 'secret', from: '"(hidden)"', to: '"(new, hidden)"' },
        { field: 'headers', from: '"(hidden)"', to: null },
      ]);
      expect((await stages.approve(promotion.id)).subscriptions[0].secret).toMatch(/^whsec_/);
      await stages.publishInStaging();
      expect((await elsewhere.received(1))[0].headers['x-token']).toBeUndefined();
    });

    test('cannot bring back a secret that was rotated while it waited', async () => {
      const { wish, staging, targetId, request, approve } = await promoteOnce();
      const { promotion } = await request(wish);
      await staging.must('webhookSubscriptionRotateSecret', { id: targetId });
      expect((await approve(promotion.id)).userErrors[0].message).toMatch(/have changed since the request/);
    });

    test('leaves resync cursors valid when it grants nothing new', async () => {
      const { staging, integration, stagingTenant: tenant, promote } = await promoteOnce();
      const input = { tenant, eventTypes: ['*'], entityTypes: ['*'] };
      await gateway.admin.must('grantSet', { integrationId: integration.id, input });
      const { cursor } = await staging.call('resync', { tenant }, 'cursor');
      expect((await promote()).promotion.status).toBe('APPROVED');
      expect(await staging.call('resync', { tenant, after: cursor }, 'hasMore')).toEqual({ hasMore: false });
    });

    test("keeps to the next stage's limit and to its profile's unique URLs", async () => {
      const { development, staging, target, request, approve } = await promoteOnce();
      const plain = { profile: 'PLAIN_HMAC', secret: 'long enough' };
      const { id } = await development.subscribe(plain);
      const { promotion } = await request({
        webhookSubscriptionId: id,
        url: target.url,
        secret: plain.secret,
      });
      const create = (fields: object) =>
        staging.must('webhookSubscriptionCreate', {
          input: { url: target.url, eventTypes: ['*'], ...fields },
        });

      await create(plain);
      expect((await approve(promotion.id)).userErrors).toMatchObject([{ code: 'ALREADY_EXISTS' }]);
      await create({});
      expect((await approve(promotion.id)).userErrors).toMatchObject([{ code: 'TOO_LARGE' }]);
    });

    test('gives an Ed25519 subscription a new key pair, without a challenge that nobody could answer', async () => {
      const { development, source, wish, promote, publishInStaging } = await promoteOnce({
        signatureScheme: 'ED25519',
      });
      source.answer = (call, response) => {
        const answer = new WebhookAsymmetric(source.id, [source.secret]).endpointVerificationResponse(
          call.headers['webhook-challenge'],
        );
        response.writeHead(204, { 'webhook-challenge-response': answer }).end();
      };
      await development.client.must('webhookSubscriptionUpdate', {
        id: source.id,
        input: { challenge: true },
      });

      const elsewhere = await startReceiver();
      const [{ id, secret: publicKey }] = (await promote({ ...wish, url: elsewhere.url })).subscriptions;
      await publishInStaging();
      const [{ text, headers }] = await elsewhere.received(1);
      expect(new WebhookAsymmetric(id, [publicKey]).verify(text, headers)).toMatchObject({
        type: 'invoice.updated',
      });
    });
  });
}
