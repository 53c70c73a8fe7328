import { expect, test } from '@jest/globals';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';

const HOUR = 3_600_000;

export function describeGrantExpiry(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  test('after a grant has expired no event, retry or entity flows, until it is renewed', async () => {
    const scene = await setScene(gateway);
    const { tenant, integrationId, client } = scene;
    const grantFor = (ms: number) => {
      const input = { tenant, eventTypes: ['*'], entityTypes: ['*'], expiresAt: new Date(clock() + ms) };
      return gateway.admin.must('grantSet', { integrationId, input });
    };
    await expect(grantFor(-1)).rejects.toThrow(/has passed/);
    await grantFor(HOUR);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [0] }, () => {
      clock.advance(HOUR);
      return 500;
    });
    await scene.publish(invoiceEvent(1));
    expect(await scene.settled('CANCELLED', 1)).toMatchObject([
      { statusReason: expect.stringMatching(/expired/) },
    ]);
    await scene.publish(invoiceEvent(2));
    await expect(client.call('resync', { tenant }, 'cursor')).rejects.toMatchObject({ code: 'FORBIDDEN' });

    receiver.answer = 200;
    await grantFor(HOUR);
    await scene.publish(invoiceEvent(3));
    await scene.settled('SUCCEEDED', 1);
    expect(await scene.deliveries()).toHaveLength(2);
    expect(receiver.calls.map(({ json }) => json.data.id)).toEqual([1, 3]);
  });

  test('redeliver says what it skipped for an expired grant, and sends it after a renewal', async () => {
    const scene = await setScene(gateway);
    const { tenant, integrationId, client } = scene;
    const input = { tenant, eventTypes: ['*'], entityTypes: ['*'] };
    await gateway.admin.must('grantSet', {
      integrationId,
      input: { ...input, expiresAt: new Date(clock() + HOUR) },
    });
    const receiver = await scene.subscribe({ retryDelaysSeconds: [] }, 500);
    await scene.publish(invoiceEvent(1), invoiceEvent(2));
    await scene.settled('FAILED', 2);

    // Disabling reviews the subscription's deliveries, as a change of any other grant would.
    clock.advance(HOUR);
    await client.must('webhookSubscriptionDisable', { id: receiver.id });
    await client.must('webhookSubscriptionEnable', { id: receiver.id });
    if (gateway.backend.env.HOOKWELL_DATABASE_URL)
      await eventually(async () => expect(await gateway.backend.sql('SELECT id FROM bulk_jobs')).toEqual([]));
    expect(await client.call('redeliver', {}, 'count skippedCount')).toMatchObject({
      count: 0,
      skippedCount: 2,
      userErrors: [{ message: expect.stringMatching(/grant has expired/) }],
    });
    receiver.answer = 200;
    await gateway.admin.must('grantSet', { integrationId, input });
    expect(await client.must('redeliver', {}, 'count')).toMatchObject({ count: 2 });
    await scene.settled('SUCCEEDED', 2);
  });
}
