import { describe, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { MODES } from './support/backend.js';
import { useGateway } from './support/gateway.js';
import { invoiceEvent, setScene, times } from './support/scene.js';
import { eventually } from './support/wait.js';

describe.each(MODES)('on %s', (mode) => {
  const gateway = useGateway(mode, { env: { HOOKWELL_FAILED_CAPACITY: '5' } });

  test('a receiver gets back in sync by the ladder, by redeliver and by resync', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ eventTypes: ['invoice.*'], retryDelaysSeconds: [8] });
    const verified = (index: number) =>
      new Webhook(receiver.secret).verify(receiver.calls[index].text, receiver.calls[index].headers);

    await scene.publish(invoiceEvent('a', 'CREATE', { total: 1 }));
    await receiver.received(1);
    expect(verified(0)).toMatchObject({ type: 'invoice.created', tenant: scene.tenant, data: { total: 1 } });

    receiver.answer = 503;
    const [eventId] = await scene.publish(invoiceEvent('a', 'UPDATE', { total: 2 }));
    const [retrying] = await scene.settled('RETRYING', 1);
    if (mode === 'servers') {
      const peek = { count: 1, ackmode: 'ack_requeue_true', encoding: 'auto' };
      await eventually(async () => {
        const [message] = await gateway.backend.management(
          'POST',
          '/queues/{vhost}/hookwell.retry.5s/get',
          peek,
        );
        expect(JSON.parse(message.payload)).toMatchObject({ deliveryId: retrying.id, attempt: 2 });
      });
    }
    await scene.settled('FAILED', 1);
    expect(receiver.calls[2].at - receiver.calls[1].at).toBeGreaterThanOrEqual(8000);
    // Later than this, the sweep would have done the ladder's work.
    expect(receiver.calls[2].at - receiver.calls[1].at).toBeLessThan(18_000);
    expect(await scene.failedStore()).toMatchObject({ count: 1, resyncRequired: false });

    receiver.answer = 200;
    expect(await scene.client.must('redeliver', {}, 'count')).toMatchObject({ count: 1 });
    await scene.settled('SUCCEEDED', 2);
    expect(verified(3)).toMatchObject({ data: { total: 2 } });
    expect(receiver.calls.slice(1).map(({ headers }) => headers['webhook-id'])).toEqual([
      eventId,
      eventId,
      eventId,
    ]);

    receiver.answer = 503;
    await scene.client.must('webhookSubscriptionUpdate', {
      id: receiver.id,
      input: { retryDelaysSeconds: [] },
    });
    await scene.publish(...times(8, (index) => invoiceEvent(`lost-${index}`, 'CREATE')));
    await eventually(async () =>
      expect(await scene.failedStore()).toMatchObject({
        count: 5,
        discardedCount: 3,
        tenantsRequiringResync: [scene.tenant],
      }),
    );

    // Each writer has its own entities, so it knows their true state.
    const source = new Map<string, unknown>([
      ['a', { total: 2 }],
      ...times(8, (index): [string, unknown] => [`lost-${index}`, { id: `lost-${index}` }]),
    ]);
    const writing = Promise.all(
      times(16, async (writer) => {
        for (let step = 0; step < 30; step++) {
          const id = `${writer}-${step % 7}`;
          const change = step % 5 === 4 ? 'DELETE' : 'UPDATE';
          await scene.publish({ ...invoiceEvent(id, change, { step }), type: 'ledger.changed' });
          if (change === 'DELETE') source.delete(id);
          else source.set(id, { step });
        }
      }),
    );

    const copy = new Map<string, unknown>();
    let after: string | undefined;
    const catchUp = async () => {
      for (let hasMore = true; hasMore;) {
        const page = await scene.client.call(
          'resync',
          { tenant: scene.tenant, first: 7, after },
          'entities { id deleted data } cursor hasMore',
        );
        for (const { id, deleted, data } of page.entities) {
          if (deleted) copy.delete(id);
          else copy.set(id, data);
        }
        ({ cursor: after, hasMore } = page);
      }
    };
    let isWriting = true;
    const written = writing.finally(() => (isWriting = false));
    while (isWriting) await catchUp();
    await written;
    await catchUp();
    expect(copy).toEqual(source);

    const acknowledged = await scene.client.must(
      'resyncAcknowledge',
      { tenant: scene.tenant, cursor: after },
      'failedStore { resyncRequired discardedCount }',
    );
    expect(acknowledged.failedStore).toEqual({ resyncRequired: false, discardedCount: 0 });
  });
});
