import { describe, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { invoiceEvent } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { setStages } from './stages.js';

export function describePromotions(gateway: TestGateway) {
  describe('a promotion', () => {
    test('takes types and settings from development to production, and leaves credentials behind', async () => {
      const stages = await setStages(gateway, { eventTypes: ['invoice.*'], entityTypes: ['invoice'] });
      const { development } = stages;
      const source = await development.subscribe({
        timeoutSeconds: 7,
        tenants: [development.tenant],
        headers: [{ name: 'x-stage', value: 'development' }],
        filter: { data: [{ path: 'id', noneOf: ['skip'] }] },
      });
      const [inStaging, inProduction] = [await startReceiver(), await startReceiver()];
      const { promotion } = await stages.request({ webhookSubscriptionId: source.id, url: inStaging.url });
      expect(await stages.difference()).toMatchObject({
        targetIntegration: null,
        addedEventTypes: ['invoice.*'],
        addedEntityTypes: ['invoice'],
        subscriptions: [
          {
            targetId: null,
            changes: expect.arrayContaining([{ field: 'timeoutSeconds', from: null, to: '7' }]),
          },
        ],
      });
      expect(
        (await development.client.call('promotions', {}, 'nodes { difference { tenants } }')).nodes,
      ).toEqual([{ difference: null }]);

      const { integration, apiKey, subscriptions } = await stages.approve(promotion.id);
      expect(integration.stage).toBe('STAGING');
      await stages.publishInStaging(invoiceEvent('skip'));
      await stages.publishInStaging(invoiceEvent(1));
      const [{ text, headers }] = await inStaging.received(1);
      expect(new Webhook(subscriptions[0].secret).verify(text, headers)).toMatchObject({ data: { id: 1 } });
      expect(() => new Webhook(source.secret).verify(text, headers)).toThrow();
      expect(headers['x-stage']).toBeUndefined();

      const code = `${development.tenant}-production`;
      await gateway.admin.must('tenantCreate', { input: { code } });
      const input = {
        subscriptions: [{ webhookSubscriptionId: subscriptions[0].id, url: inProduction.url }],
      };
      const next = await gateway.as(apiKey).must('promotionRequest', { input }, 'promotion { id }');
      const production = gateway.as((await stages.approve(next.promotion.id, [code])).apiKey);
      await development.publish({ tenant: code });
      expect((await inProduction.received(1))[0].json.tenant).toBe(code);
      const beyond = await production.call('promotionRequest', { input: { subscriptions: [] } });
      expect(beyond.userErrors[0].message).toMatch(/last stage/);
    });

    test('lets no event, redelivery or resync cross stages', async () => {
      const { development, stagingTenant, promote, publishInStaging } = await setStages(gateway);
      const source = await development.subscribe({ retryDelaysSeconds: [] }, 500);
      const target = await startReceiver(500);
      const { staging, integration } = await promote({ webhookSubscriptionId: source.id, url: target.url });
      await development.publish(invoiceEvent(1));
      await publishInStaging(invoiceEvent(2));
      const [failed] = await development.settled('FAILED', 1);
      await eventually(async () => expect((await staging.call('failedStore', {}, 'count')).count).toBe(1));

      target.answer = 200;
      expect((await staging.call('redeliver', {}, 'count')).count).toBe(1);
      expect((await target.received(2)).map(({ json }) => json.tenant)).toEqual([
        stagingTenant,
        stagingTenant,
      ]);
      expect(
        (await staging.call('redeliver', { input: { deliveryIds: [failed.id] } })).userErrors,
      ).toMatchObject([{ code: 'NOT_FOUND' }]);
      expect(await development.deliveries()).toMatchObject([{ status: 'FAILED', attemptCount: 1 }]);

      const forbidden = { code: 'FORBIDDEN' };
      await expect(staging.call('resync', { tenant: development.tenant }, 'cursor')).rejects.toMatchObject(
        forbidden,
      );
      await expect(
        development.client.call('resync', { tenant: stagingTenant }, 'cursor'),
      ).rejects.toMatchObject(forbidden);
      const input = { tenant: development.tenant, eventTypes: ['*'], entityTypes: ['*'] };
      const across = await gateway.admin.call('grantSet', { integrationId: integration.id, input });
      expect(across.userErrors[0].message).toMatch(/is a DEVELOPMENT tenant/);
    });

    test('is pending one at a time, is decided once, and creates nothing when rejected', async () => {
      const { development, request, approve, difference } = await setStages(gateway);
      const { id } = (await request()).promotion;
      expect((await request()).userErrors).toMatchObject([{ code: 'ALREADY_EXISTS' }]);
      expect((await approve(id, null)).userErrors).toMatchObject([{ field: ['tenants'] }]);
      expect((await approve(id, [development.tenant])).userErrors).toMatchObject([
        { field: ['tenants', '0'] },
      ]);
      await gateway.admin.must('promotionReject', { id, note: 'Not yet' });
      expect((await approve(id)).userErrors[0].message).toMatch(/already REJECTED/);
      expect(
        (await development.client.call('promotions', {}, 'nodes { status decisionNote }')).nodes,
      ).toEqual([{ status: 'REJECTED', decisionNote: 'Not yet' }]);

      const again = (await request()).promotion.id;
      expect((await difference()).targetIntegration).toBeNull();
      const answers = await Promise.all([approve(again), approve(again)]);
      expect(answers.map(({ userErrors }) => userErrors.length).sort()).toEqual([0, 1]);
    });

    test("is held to a new subscription's checks", async () => {
      const { development, request } = await setStages(gateway);
      const plain = { profile: 'PLAIN_HMAC', secret: 'long enough' };
      const [one, other] = [await development.subscribe(plain), await development.subscribe(plain)];
      const answersToNops = [200, 401];
      const ons = await development.subscribe({ profile: 'ONS', secret: 's' }, () => answersToNops.shift());
      const { url } = await startReceiver();
      const wish = { webhookSubscriptionId: one.id, url, secret: 'for staging' };
      const cases: [object[], string, string][] = [
        [[{ ...wish, secret: null }], 'INVALID', '0.secret'],
        [[{ ...wish, url: 'nowhere' }], 'INVALID', '0.url'],
        [[{ ...wish, webhookSubscriptionId: 'x' }], 'NOT_FOUND', '0.webhookSubscriptionId'],
        [[wish, wish], 'INVALID', '1.webhookSubscriptionId'],
        [[wish, { ...wish, webhookSubscriptionId: other.id }], 'ALREADY_EXISTS', '1.url'],
        [[{ ...wish, webhookSubscriptionId: ons.id }], 'VERIFICATION_FAILED', '0.url'],
      ];
      for (const [wishes, code, field] of cases)
        expect((await request(...wishes)).userErrors).toMatchObject([
          { code, field: ['input', 'subscriptions', ...field.split('.')] },
        ]);
    });
  });
}
