import { describe, expect, test } from '@jest/globals';
import { MODES } from '../support/backend.js';
import { useGateway } from '../support/gateway.js';
import type { Call } from '../support/receiver.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';

const changesOf = (calls: Call[], id: string) =>
  calls.filter(({ json }) => json.entity.id === id).map(({ json }) => json.entity.change);

describe.each(MODES)('on %s', (mode) => {
  const gateway = useGateway(mode);

  test('an update waits for its create through a retry, while other entities flow on', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ ordered: true, retryDelaysSeconds: [3600] }, ({ json }) =>
      json.entity.id === 'a' ? 500 : 200,
    );
    await scene.publish(
      invoiceEvent('a', 'CREATE'),
      invoiceEvent('a'),
      invoiceEvent('b', 'CREATE'),
      invoiceEvent('b'),
    );
    await scene.publish(invoiceEvent('a', 'DELETE'), invoiceEvent('b', 'DELETE'));
    await scene.settled('SUCCEEDED', 3);
    await scene.settled('RETRYING', 1);
    expect(changesOf(receiver.calls, 'a')).toEqual(['CREATE']);
    expect(changesOf(receiver.calls, 'b')).toEqual(['CREATE', 'UPDATE', 'DELETE']);

    receiver.answer = 200;
    await scene.client.must('redeliver');
    await scene.settled('SUCCEEDED', 6);
    expect(changesOf(receiver.calls, 'a')).toEqual(['CREATE', 'CREATE', 'UPDATE', 'DELETE']);
  });

  test('when the first fails for good the next goes on, and a redelivery is in order again', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ ordered: true, retryDelaysSeconds: [] }, 500);
    await scene.publish(...times(6, (step) => invoiceEvent('a', 'UPDATE', { step })));
    await scene.settled('FAILED', 6);

    receiver.answer = 200;
    await scene.client.must('redeliver');
    await scene.settled('SUCCEEDED', 6);
    expect(receiver.calls.map(({ json }) => json.data.step)).toEqual([0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5]);
  });

  test('disabling moves held deliveries to the failed store too', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ ordered: true, retryDelaysSeconds: [3600] }, 500);
    await scene.publish(...times(4, () => invoiceEvent('a')));
    await scene.settled('RETRYING', 1);
    await scene.client.must('webhookSubscriptionDisable', { id: receiver.id });
    await scene.settled('FAILED', 4);
    expect(receiver.calls).toHaveLength(1);
  });

  test('a burst of updates becomes one notification, which hides no create or delete', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ payloadMode: 'THIN', coalesceSeconds: 8, ordered: true });
    await scene.publish(invoiceEvent('a', 'CREATE'), ...times(5, () => invoiceEvent('a')), invoiceEvent('b'));
    const [lastUpdateId] = await scene.publish(invoiceEvent('a'), invoiceEvent('a', 'DELETE'));

    await scene.settled('SUCCEEDED', 4);
    expect(changesOf(receiver.calls, 'a')).toEqual(['CREATE', 'UPDATE', 'DELETE']);
    expect(receiver.calls.map(({ headers }) => headers['webhook-id'])).toContain(lastUpdateId);
    const cancelled = await scene.settled('CANCELLED', 5);
    expect(cancelled[0].statusReason).toMatch(/later notification/);
  });

  test('an update that replaces another keeps its due time, and other event types are kept apart', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe({ payloadMode: 'THIN', coalesceSeconds: 3600 });
    await scene.publish(invoiceEvent('a'));
    const [first] = await scene.settled('PENDING', 1);
    await scene.publish(invoiceEvent('a'), { ...invoiceEvent('a'), type: 'invoice.paid' });

    const [paid, updated] = await scene.settled('PENDING', 2);
    expect(paid.event.type).toBe('invoice.paid');
    expect(updated.id).not.toBe(first.id);
    expect(updated.nextAttemptAt).toBe(first.nextAttemptAt);
  });
});
