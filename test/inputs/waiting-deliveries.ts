import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { type Scene, setScene, times } from '../support/scene.js';

export function waitingDeliveries(gateway: TestGateway) {
  /** Of four deliveries, one is in a call that lasts until `release`, and the rest wait behind it. */
  async function holdDeliveries() {
    const scene = await setScene(gateway);
    let release: () => void;
    const released = new Promise<number>((resolve) => (release = () => resolve(503)));
    const old = await scene.subscribe({ maxConcurrency: 1, retryDelaysSeconds: [1] }, () => released);
    await scene.publish(...times(4, () => ({})));
    await old.received(1);
    return { scene, old, release };
  }

  test.each<[string, (scene: Scene, id: string) => [string, object], string]>([
    ['disabling the subscription', (_, id) => ['webhookSubscriptionDisable', { id }], 'FAILED'],
    ['deleting it', (_, id) => ['webhookSubscriptionDelete', { id }], 'CANCELLED'],
    [
      'revoking the grant',
      ({ integrationId, tenant }) => ['grantRevoke', { integrationId, tenant }],
      'CANCELLED',
    ],
    [
      'narrowing the grant',
      ({ integrationId, tenant }) => [
        'grantSet',
        { integrationId, input: { tenant, eventTypes: ['order.*'], entityTypes: [] } },
      ],
      'CANCELLED',
    ],
  ])('%s stops the calls, the retry of the one under way included', async (_name, change, status) => {
    const { scene, old, release } = await holdDeliveries();
    await gateway.admin.must(...change(scene, old.id));
    release();
    await scene.settled(status, 4);
    expect(old.calls).toHaveLength(1);
  });

  test('a new URL gets them all, and the old one no further call', async () => {
    const { scene, old, release } = await holdDeliveries();
    const moved = await startReceiver();
    await scene.client.must('webhookSubscriptionUpdate', { id: old.id, input: { url: moved.url } });
    release();
    await scene.settled('SUCCEEDED', 4);
    expect([old.calls.length, moved.calls.length]).toEqual([1, 4]);
  });
}
