import { expect, jest, test } from '@jest/globals';
import { Sql } from '../../src/store/database/sql.js';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { faultOf } from './refusals.js';

export function deliveries(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  test('are narrowed by every filter', async () => {
    const [scene, second] = [await setScene(gateway), await setScene(gateway)];
    const { integrationId } = scene;
    const grant = { tenant: second.tenant, eventTypes: ['*'], entityTypes: ['*'] };
    await gateway.admin.must('grantSet', { integrationId, input: grant });
    await scene.subscribe({ eventTypes: ['a', 'b'] });
    const failing = await scene.subscribe({ eventTypes: ['c'], retryDelaysSeconds: [] }, 500);
    const [a] = await scene.publish({ type: 'a' });
    clock.advance(1);
    const [b] = await second.publish({ type: 'b' });
    clock.advance(1);
    const [c] = await scene.publish({ type: 'c' });
    const [[{ id }]] = await Promise.all([scene.settled('SUCCEEDED', 2), scene.settled('FAILED', 1)]);
    const { createdAt: timeOfB } = await scene.client.call('delivery', { id }, 'createdAt');

    const cases: [object, string[]][] = [
      [{}, [c, b, a]],
      [{ webhookSubscriptionId: failing.id }, [c]],
      [{ eventId: b }, [b]],
      [{ eventId: 'nö id' }, []],
      [{ tenant: scene.tenant }, [c, a]],
      [{ eventType: 'a' }, [a]],
      [{ eventType: 'A' }, []],
      [{ status: ['FAILED', 'PENDING'] }, [c]],
      [{ status: [] }, []],
      [{ since: timeOfB }, [c, b]],
      [{ until: timeOfB }, [a]],
      [{ since: timeOfB, status: ['SUCCEEDED'] }, [b]],
    ];
    for (const [filter, expected] of cases) {
      const { nodes } = await gateway.admin.call(
        'deliveries',
        { filter: { integrationId, ...filter } },
        'nodes { event { id } }',
      );
      expect([filter, nodes.map(({ event }: any) => event.id)]).toEqual([filter, expected]);
    }
    expect(await second.deliveries()).toEqual([]);
    expect(await second.client.call('delivery', { id }, 'id')).toBeNull();
    expect(await faultOf(second.deliveries({ integrationId }))).toBe('FORBIDDEN');
  });

  test('of a rare type are found however many others lie between them', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({}, 410);
    const rare = await scene.publish({ type: 'rare' });
    await eventually(async () =>
      expect(await scene.client.call('webhookSubscription', { id: receiver.id }, 'status')).toEqual({
        status: 'AUTO_DISABLED',
      }),
    );
    // The rare ones fall on both sides of the end of the first stretch, which has 1,000 rows.
    for (const common of [500, 0, 999]) {
      rare.push(...(await scene.publish({ type: 'rare' })));
      if (common > 0) await scene.publish(...times(common, () => ({})));
    }

    for (const filter of [{}, { webhookSubscriptionId: receiver.id, tenant: scene.tenant }]) {
      const found = await scene.deliveries({ ...filter, eventType: 'rare' });
      expect(found.map(({ event }) => event.id)).toEqual(rare.toReversed());
    }
    expect(await scene.deliveries({ eventType: 'absent' })).toEqual([]);
    await gateway.admin.must('integrationRevoke', { id: scene.integrationId });
  });

  test('come newest first, in pages that new ones do not shift, without a query for each row', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe({ profile: 'OFFICERND' }, ({ text }) => (text.includes('odd') ? 500 : 200));
    const ids = await scene.publish(
      ...times(40, (index) => invoiceEvent(index, 'UPDATE', { n: index % 2 ? 'odd' : 'even' })),
    );
    await Promise.all([scene.settled('SUCCEEDED', 20), scene.settled('FAILED', 20)]);
    const page = (args: object) =>
      scene.client.call(
        'deliveries',
        args,
        'nodes { event { id } attempts { number } webhookSubscription { url } } pageInfo { hasNextPage endCursor }',
      );

    // Only counts: the statements still run.
    const statements = jest.spyOn(Sql.prototype, 'rows');
    const first = await page({ first: 20 });
    const reads = statements.mock.calls.filter(([text]) =>
      /FROM (attempts|events WHERE id IN|subscriptions)/.test(text),
    );
    statements.mockRestore();
    expect(reads).toHaveLength(2);

    await scene.publish(invoiceEvent('later'));
    const second = await page({ first: 20, after: first.pageInfo.endCursor });
    expect([...first.nodes, ...second.nodes].map(({ event }) => event.id)).toEqual(ids.reverse());
    expect([first.pageInfo.hasNextPage, second.pageInfo.hasNextPage]).toEqual([true, false]);
    for (const args of [{ first: 0 }, { first: 1001 }, { after: 'nonsense' }])
      expect(await faultOf(page(args))).toBe('BAD_USER_INPUT');
  });

  test('show their attempts, in windows', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe(
      { retryDelaysSeconds: [0, 0] },
      (_, response) => void response.writeHead(503).end('Büsy'),
    );
    await scene.publish({});
    const [{ id, attempts }] = await scene.settled('FAILED', 1);

    expect(attempts).toEqual(
      [1, 2, 3].map((number) => ({
        number,
        succeeded: false,
        responseStatus: 503,
        responseBody: 'Büsy',
        error: expect.stringContaining('503'),
      })),
    );
    const windows =
      'a: attempts(last: 2) { number } b: attempts(last: 1, before: 3) { number } c: attempts(before: 1) { number }';
    expect(await scene.client.call('delivery', { id }, windows)).toEqual({
      a: [{ number: 2 }, { number: 3 }],
      b: [{ number: 2 }],
      c: [],
    });
  });
}
