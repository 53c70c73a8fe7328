import { describe, expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, type Scene, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';

/** Expects a gateway whose failed stores hold 10 deliveries. */
export function describeOperationalEvents(gateway: TestGateway) {
  async function watch() {
    const operator = await setScene(gateway, { tenant: '_hookwell' });
    const receiver = await operator.subscribe({ eventTypes: ['hookwell.*'] });
    const about = ({ integrationId }: Scene) =>
      receiver.calls.map(({ json }) => json).filter(({ data }) => data.integrationId === integrationId);
    return {
      about,
      heard: (scene: Scene, ...types: string[]) =>
        eventually(() => {
          expect(about(scene).map(({ type }) => type)).toEqual(types.map((type) => `hookwell.${type}`));
          return about(scene).at(-1);
        }),
      stop: () => gateway.admin.must('integrationRevoke', { id: operator.integrationId }),
    };
  }

  describe('operational events', () => {
    test('tell of a disabled subscription, a nearly full store and a needed resync, once each', async () => {
      const { heard, stop } = await watch();
      const scene = await setScene(gateway);
      const { integrationId, tenant } = scene;
      const gone = await scene.subscribe({}, 410);
      const publish = (count: number) => scene.publish(...times(count, (index) => invoiceEvent(index)));
      const types = ['subscription.auto_disabled', 'failed_store.nearly_full', 'resync.required'];

      await publish(1);
      expect(await heard(scene, types[0])).toMatchObject({
        tenant: '_hookwell',
        data: { webhookSubscriptionId: gone.id, reason: 'The receiver answered 410 Gone.' },
      });
      await publish(8);
      expect((await heard(scene, types[0], types[1])).data).toEqual({
        integrationId,
        count: 9,
        capacity: 10,
      });
      await publish(2);
      expect((await heard(scene, ...types)).data).toEqual({ integrationId, tenant });

      await publish(2);
      await eventually(async () => expect((await scene.failedStore()).discardedCount).toBe(3));
      const { cursor } = await scene.client.call('resync', { tenant }, 'cursor');
      await scene.client.must('resyncAcknowledge', { tenant, cursor });
      await publish(11);
      await heard(scene, ...types, 'resync.required');
      await stop();
    });

    test('tell of a needed resync that was acknowledged at once', async () => {
      const { heard, stop } = await watch();
      const scene = await setScene(gateway);
      const { tenant, client } = scene;
      await client.must('webhookSubscriptionDisable', { id: (await scene.subscribe()).id });
      for (const id of [1, 2, 3]) {
        await scene.publish(invoiceEvent(id));
        const { cursor } = await client.call('resync', { tenant }, 'cursor');
        await client.must('resyncAcknowledge', { tenant, cursor });
      }
      await heard(scene, ...times(3, () => 'resync.required'));
      await stop();
    });

    test('do not feed on themselves', async () => {
      const { heard, about, stop } = await watch();
      const deadOperator = await setScene(gateway, { tenant: '_hookwell' });
      for (let count = 0; count < 3; count++) await deadOperator.subscribe({}, 410);
      const causeEvents = async (count: number) => {
        const scene = await setScene(gateway);
        for (let made = 0; made < count; made++) await scene.subscribe({}, 410);
        await scene.publish({});
        await heard(scene, ...times(count, () => 'subscription.auto_disabled'));
      };

      // Four events for three subscriptions disable them, and overflow their store.
      await Promise.all([causeEvents(2), causeEvents(2)]);
      await eventually(async () =>
        expect(await deadOperator.failedStore()).toMatchObject({ count: 10, discardedCount: 2 }),
      );
      // Events are published in order, so any about the operator would come before this one.
      await causeEvents(1);
      expect(about(deadOperator)).toEqual([]);
      await gateway.admin.must('integrationRevoke', { id: deadOperator.integrationId });
      await stop();
    });

    test('cannot be published from outside', async () => {
      const events = [{ tenant: '_hookwell', type: 'hookwell.resync.required' }];
      expect((await gateway.admin.call('publish', { events })).userErrors).toMatchObject([
        { code: 'NOT_GRANTED' },
      ]);
    });
  });
}
