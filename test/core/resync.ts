import { expect, test } from '@jest/globals';
import { DAY } from '../../src/model/clock.js';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { invoiceEvent, type Scene, setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { faultOf, refusals } from './refusals.js';

const changeOf = (type: string, id = type) => ({ entity: { type, id, change: 'UPDATE' } });

/** `ids` marks a tombstone with a leading minus. */
async function page({ client, tenant }: Scene, args: object = {}) {
  const { entities, ...rest } = await client.call(
    'resync',
    { tenant, ...args },
    'entities { id deleted } cursor hasMore',
  );
  return { ids: entities.map(({ id, deleted }: any) => (deleted ? `-${id}` : id)), ...rest };
}

const acknowledge = ({ client, tenant }: Scene, cursor: string) =>
  client.call('resyncAcknowledge', { tenant, cursor }, 'failedStore { resyncRequired }');
const isOwedAfter = async (scene: Scene, cursor: string) =>
  (await acknowledge(scene, cursor)).failedStore.resyncRequired;

export function resync(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  const grant = ({ integrationId }: Scene, tenant: string, entityTypes: string[]) =>
    gateway.admin.must('grantSet', { integrationId, input: { tenant, eventTypes: ['*'], entityTypes } });

  /** Every event is a loss to an integration whose owner has disabled its subscription. */
  async function sceneThatMissesEvents() {
    const scene = await setScene(gateway);
    await scene.client.must('webhookSubscriptionDisable', { id: (await scene.subscribe()).id });
    return scene;
  }

  test('a first pass has the live entities, and what changes during it comes later', async () => {
    const scene = await setScene(gateway);
    await scene.publish(
      ...['a', 'b', 'c', 'd', 'old'].map((id) => invoiceEvent(id)),
      invoiceEvent('old', 'DELETE'),
    );
    const first = await page(scene, { first: 2 });
    expect(first).toMatchObject({ ids: ['a', 'b'], hasMore: true });

    await scene.publish(invoiceEvent('a', 'DELETE'), invoiceEvent('c'), invoiceEvent('b'), invoiceEvent('b'));
    await scene.publish(invoiceEvent('d', 'CUSTOM'), {});
    const second = await page(scene, { first: 4, after: first.cursor });
    expect(second).toMatchObject({ ids: ['d', '-a', 'c', 'b'], hasMore: false });
    expect(await page(scene, { first: 4, after: first.cursor })).toEqual(second);
    expect(await page(scene, { after: second.cursor })).toEqual({ ...second, ids: [] });
  });

  test('grants and entityTypes limit resync and entities', async () => {
    const scene = await setScene(gateway, { entityTypes: ['invoice', 'a_b.*'] });
    const { client, tenant } = scene;
    await scene.publish(
      ...['invoice', 'Invoice', 'a_b.c', 'aXb.c', 'A_b.c', 'payroll'].map((type) => changeOf(type)),
    );

    expect((await page(scene)).ids).toEqual(['invoice', 'a_b.c']);
    expect((await page(scene, { entityTypes: ['*'] })).ids).toEqual(['invoice', 'a_b.c']);
    expect((await page(scene, { entityTypes: ['invoice', 'payroll'] })).ids).toEqual(['invoice']);
    const foreign = (await setScene(gateway)).tenant;
    const refused = [
      page(scene, { entityTypes: ['payroll'] }),
      page(scene, { tenant: foreign }),
      client.call('entities', { tenant, type: 'payroll', ids: ['payroll'] }, 'id'),
      client.call('entities', { tenant: foreign, type: 'invoice', ids: ['1'] }, 'id'),
    ];
    expect(await Promise.all(refused.map(faultOf))).toEqual(times(4, () => 'FORBIDDEN'));
  });

  test('a cursor expires under other grants or entityTypes, but not under the same in another order', async () => {
    const scene = await setScene(gateway, { entityTypes: ['a', 'b'] });
    await scene.publish(changeOf('c'), changeOf('b'), changeOf('a'));
    const narrow = await page(scene, { entityTypes: ['a'] });
    const { cursor: after } = await page(scene);
    expect(await faultOf(page(scene, { after: narrow.cursor }))).toBe('CURSOR_EXPIRED');
    expect(await faultOf(page(scene, { after, entityTypes: ['a'] }))).toBe('CURSOR_EXPIRED');

    await grant(scene, scene.tenant, ['b', 'a']);
    expect((await page(scene, { after })).ids).toEqual([]);
    for (const entityTypes of [['a', 'b', 'c'], ['a']]) {
      await grant(scene, scene.tenant, entityTypes);
      expect(await faultOf(page(scene, { after }))).toBe('CURSOR_EXPIRED');
    }
  });

  test('removing a tombstone expires only the cursors that have not seen it, and no first pass', async () => {
    const scene = await setScene(gateway);
    const { client, tenant } = scene;
    await scene.publish(...['a', 'b', 'gone'].map((id) => invoiceEvent(id)));
    const [stale, halfway] = [await page(scene), await page(scene, { first: 1 })];
    await scene.publish(invoiceEvent('gone', 'DELETE'));
    const current = await page(scene, { after: stale.cursor });

    clock.advance(31 * DAY);
    await eventually(async () =>
      expect(await client.call('entities', { tenant, type: 'invoice', ids: ['gone'] }, 'id')).toEqual([null]),
    );
    expect(await faultOf(page(scene, { after: stale.cursor }))).toBe('CURSOR_EXPIRED');
    expect(await faultOf(page(scene, { after: halfway.cursor }))).toBe('CURSOR_EXPIRED');
    expect((await page(scene, { after: current.cursor })).ids).toEqual([]);
    const fresh = await page(scene, { first: 1 });
    expect([fresh.ids, (await page(scene, { after: fresh.cursor })).ids]).toEqual([['a'], ['b']]);
  });

  test('a page of large entities ends early, and `entities` refuses to pass the same size', async () => {
    const scene = await setScene(gateway);
    const ids = times(9, String);
    for (const id of ids) await scene.publish(invoiceEvent(id, 'CREATE', 'x'.repeat(1_000_000)));

    const first = await page(scene);
    expect(first).toMatchObject({ ids: ids.slice(0, 8), hasMore: true });
    expect(await page(scene, { after: first.cursor })).toMatchObject({ ids: ['8'], hasMore: false });
    const entities = scene.client.call('entities', { tenant: scene.tenant, type: 'invoice', ids }, 'id');
    expect(await faultOf(entities)).toBe('BAD_USER_INPUT');
  });

  test("bad arguments and another tenant's cursor are refused", async () => {
    const [scene, other] = [await setScene(gateway), await setScene(gateway)];
    const { cursor } = await page(other);
    for (const args of [
      { first: 0 },
      { first: 1001 },
      { after: 'x' },
      { after: cursor },
      { entityTypes: [] },
      { entityTypes: ['a*'] },
    ])
      expect([args, await faultOf(page(scene, args))]).toEqual([args, 'BAD_USER_INPUT']);
    expect(refusals(await acknowledge(scene, cursor))).toEqual(['INVALID cursor']);
    expect(refusals(await acknowledge({ ...scene, tenant: other.tenant }, cursor))).toEqual([
      'NOT_GRANTED tenant',
    ]);
  });

  test('an acknowledgement clears no loss that is newer than its cursor, and none before the last page', async () => {
    const scene = await sceneThatMissesEvents();
    await scene.publish(invoiceEvent('a'));
    await scene.publish(invoiceEvent('b'));
    await scene.publish(invoiceEvent('c'));
    expect(await isOwedAfter(scene, (await page(scene, { first: 2 })).cursor)).toBe(true);

    const { cursor } = await page(scene);
    await scene.publish({ type: 'without.entity' });
    expect(await isOwedAfter(scene, cursor)).toBe(true);
    expect(await isOwedAfter(scene, (await page(scene, { after: cursor })).cursor)).toBe(false);
  });

  test("an acknowledgement clears only its cursor's entity types and tenant", async () => {
    const [scene, second] = [await sceneThatMissesEvents(), await setScene(gateway)];
    await grant(scene, second.tenant, ['*']);
    await scene.publish(changeOf('a'), changeOf('b'));
    await second.publish(changeOf('a'));
    const owedAfter = async (type: string) => {
      await acknowledge(scene, (await page(scene, { entityTypes: [type] })).cursor);
      return (await scene.failedStore()).tenantsRequiringResync;
    };
    expect(await owedAfter('a')).toEqual([scene.tenant, second.tenant].sort());
    expect(await owedAfter('b')).toEqual([second.tenant]);
  });

  test('a cursor from under narrower grants acknowledges nothing', async () => {
    const scene = await sceneThatMissesEvents();
    await scene.publish(changeOf('a'), changeOf('b'));
    await grant(scene, scene.tenant, ['a']);
    const { cursor } = await page(scene);
    await grant(scene, scene.tenant, ['*']);
    expect(refusals(await acknowledge(scene, cursor))).toEqual(['INVALID cursor']);
    expect(await scene.failedStore()).toMatchObject({ resyncRequired: true });
  });
}
