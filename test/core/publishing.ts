import { describe, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, type Scene, setScene, times } from '../support/scene.js';
import { faultOf, refusals } from './refusals.js';

const versioned = (id: string, sourceVersion: string, data: unknown, change = 'UPDATE') => ({
  entity: { type: 'invoice', id, change, sourceVersion },
  data,
});

const invoices = ({ client, tenant }: Scene, ids: string[], selection = 'data') =>
  client.call('entities', { tenant, type: 'invoice', ids }, selection);

export function publishing(gateway: TestGateway) {
  const tryPublish = ({ tenant }: Scene, ...events: object[]) =>
    gateway.admin.call(
      'publish',
      { events: events.map((event) => ({ tenant, type: 'invoice.updated', ...event })) },
      'events { id duplicate }',
    );

  describe('publish', () => {
    test('a batch with bad events names each mistake, and stores nothing', async () => {
      const scene = await setScene(gateway);
      await scene.subscribe();
      const good = invoiceEvent('good', 'CREATE', {}, { idempotencyKey: 'k' });
      const answer = await tryPublish(
        scene,
        good,
        { tenant: 'nobody' },
        { type: 'two words' },
        { entity: { type: 'invoice', id: '', change: 'CREATE', sourceVersion: '1.5' } },
        { data: {}, dataJson: '{}' },
        { dataJson: '{"a":' },
        { data: 'é'.repeat(524_288) },
        { previousAttributes: [1], parents: { invoice: {} } },
      );

      expect(refusals(answer)).toEqual([
        'NOT_FOUND events.1.tenant',
        'INVALID events.2.type',
        'INVALID events.3.entity.id',
        'INVALID events.3.entity.sourceVersion',
        'INVALID events.4.dataJson',
        'INVALID events.5.dataJson',
        'TOO_LARGE events.6.data',
        'INVALID events.7.previousAttributes',
        'INVALID events.7.parents.invoice',
      ]);
      expect(answer.events).toEqual([]);
      expect(await scene.deliveries()).toEqual([]);
      expect(await invoices(scene, ['good'])).toEqual([null]);
      expect((await tryPublish(scene, good)).events).toMatchObject([{ duplicate: false }]);
    });

    test('a batch has 1 to 1000 events', async () => {
      const scene = await setScene(gateway);
      expect(refusals(await tryPublish(scene))).toEqual(['INVALID events']);
      expect(refusals(await tryPublish(scene, ...times(1001, () => ({}))))).toEqual(['TOO_LARGE events']);
      expect(new Set(await scene.publish(...times(1000, (id) => invoiceEvent(id)))).size).toBe(1000);
    });

    test('concurrent calls with one idempotency key make one event and one delivery', async () => {
      const scene = await setScene(gateway);
      await scene.subscribe();
      const event = invoiceEvent(1, 'CREATE', { a: 1, b: 2 }, { idempotencyKey: 'once' });
      const published = (await Promise.all(times(20, () => tryPublish(scene, event, event)))).flatMap(
        ({ events }) => events,
      );

      expect(published).toHaveLength(40);
      expect(new Set(published.map(({ id }) => id)).size).toBe(1);
      expect(published.filter(({ duplicate }) => !duplicate)).toHaveLength(1);
      expect(await scene.deliveries()).toHaveLength(1);
      await scene.settled('SUCCEEDED', 1);
      expect(await scene.publish({ ...event, data: { b: 2, a: 1 } })).toEqual([published[0].id]);
      expect(await (await setScene(gateway)).publish(event)).not.toEqual([published[0].id]);
    });

    test("a key used for other content fails its own batch, and no other caller's", async () => {
      const scene = await setScene(gateway);
      await scene.publish({ idempotencyKey: 'taken', data: 'first' });
      const answers = await Promise.all(
        times(10, (index) =>
          tryPublish(scene, invoiceEvent(index), { idempotencyKey: index % 2 ? 'taken' : `k${index}` }),
        ),
      );

      expect(answers.map(refusals)).toEqual(
        times(10, (index) => (index % 2 ? ['IDEMPOTENCY_CONFLICT events.1.idempotencyKey'] : [])),
      );
      expect(await invoices(scene, times(10, String), 'id')).toEqual(
        times(10, (index) => (index % 2 ? null : { id: String(index) })),
      );
    });

    test('ids and keys that differ in case, accents or a trailing space stay apart', async () => {
      const scene = await setScene(gateway);
      const ids = ['a', 'A', 'á', 'a ', '😀', '😁', "a'?\\"];
      for (const id of ids) await scene.publish(invoiceEvent(id, 'CREATE', id, { idempotencyKey: id }));
      expect(await invoices(scene, [...ids, 'a  '])).toEqual([...ids.map((data) => ({ data })), null]);
    });

    test('an event goes once to each subscription whose patterns, tenants and grant cover it', async () => {
      const scene = await setScene(gateway, {
        eventTypes: ['invoice.*', 'invoice', 'Invoice.paid', 'invoices.x'],
        entityTypes: ['invoice'],
      });
      const second = await setScene(gateway);
      const grant = { tenant: second.tenant, eventTypes: ['*'], entityTypes: [] };
      await gateway.admin.must('grantSet', { integrationId: scene.integrationId, input: grant });
      const all = await scene.subscribe();
      const prefix = await scene.subscribe({
        eventTypes: ['invoice.*', 'invoice.paid'],
        tenants: [scene.tenant],
      });
      const exact = await scene.subscribe({ eventTypes: ['invoice.paid'] });

      const granted = ['invoice.paid', 'invoice.charge.created', 'invoice', 'Invoice.paid', 'invoices.x'];
      await scene.publish(...[...granted, 'order.placed'].map((type) => ({ type })), {
        type: 'invoice.paid',
        entity: { type: 'payroll', id: '1', change: 'CUSTOM' },
      });
      await second.publish({ type: 'invoice.paid' });
      await scene.settled('SUCCEEDED', 10);

      const typesAt = ({ calls }: typeof all) => calls.map(({ json }) => json.type).sort();
      expect(await scene.deliveries()).toHaveLength(10);
      expect(typesAt(all)).toEqual([...granted, 'invoice.paid'].sort());
      expect(typesAt(prefix)).toEqual(['invoice.charge.created', 'invoice.paid']);
      expect(typesAt(exact)).toEqual(['invoice.paid', 'invoice.paid']);
    });

    test('a full payload has dataJson byte for byte, and a thin one leads to the same bytes', async () => {
      const scene = await setScene(gateway);
      const [full, thin] = [await scene.subscribe(), await scene.subscribe({ payloadMode: 'THIN' })];
      const dataJson = '{ "z": 1.10,\n "a": 12345678901234567890, "t": "\\u00e9 é 😀 $& \\u0000" }';
      const [id] = await scene.publish(
        invoiceEvent(7, 'UPDATE', null, {
          dataJson,
          previousAttributes: { z: 1 },
          occurredAt: '2026-01-05T10:30:00+01:00',
        }),
      );
      const [[fullCall], [thinCall]] = await Promise.all([full.received(1), thin.received(1)]);

      const envelope = {
        type: 'invoice.updated',
        timestamp: '2026-01-05T09:30:00.000Z',
        tenant: scene.tenant,
        entity: { type: 'invoice', id: '7', change: 'UPDATE', version: '1' },
      };
      expect(fullCall.text).toContain(`"data":${dataJson}`);
      expect(new Webhook(full.secret).verify(fullCall.text, fullCall.headers)).toMatchObject({
        ...envelope,
        previousAttributes: { z: 1 },
      });
      expect(new Webhook(thin.secret).verify(thinCall.text, thinCall.headers)).toEqual(envelope);
      expect(await invoices(scene, ['7'], 'version dataJson')).toEqual([{ version: '1', dataJson }]);
      expect(await scene.client.call('event', { id }, 'dataJson')).toEqual({ dataJson });
    });

    test('numbers in data keep every digit, as variables and as literals', async () => {
      const scene = await setScene(gateway);
      const receiver = await scene.subscribe();
      const numbers = '[9007199254740993,0.1234567890123456789012,1e400]';
      const mutation = (data: string) =>
        `publish(events: [{ tenant: "${scene.tenant}", type: "t", data: ${data} }]) { events { id } }`;
      await gateway.admin.request(`mutation { ${mutation(numbers)} }`);
      const query = JSON.stringify(`mutation ($data: JSON) { ${mutation('$data')} }`);
      const { data } = await gateway.admin.post(`{"query":${query},"variables":{"data":${numbers}}}`);

      for (const { text } of await receiver.received(2)) expect(text).toContain(`"data":${numbers}`);
      const read = await scene.client.post({
        query: `{ event(id: "${data.publish.events[0].id}") { data } }`,
      });
      expect(read.text).toContain(numbers);
    });

    test.each(['2026-01-05T09:30:00', '2026-02-30T09:30:00Z', 1_767_605_400])(
      'the time %j is refused',
      async (occurredAt) => {
        expect(await faultOf(tryPublish(await setScene(gateway), { occurredAt }))).toBe('BAD_USER_INPUT');
      },
    );

    test('each kind of change has its effect on the entity', async () => {
      const scene = await setScene(gateway);
      const after = async (change: string, data: unknown) => {
        await scene.publish(invoiceEvent(1, change, data));
        return (await invoices(scene, ['1'], 'version deleted data'))[0];
      };
      expect(await after('CUSTOM', { a: 0 })).toBeNull();
      expect(await after('CREATE', { a: 1 })).toEqual({ version: '2', deleted: false, data: { a: 1 } });
      expect(await after('UPDATE', { b: 2 })).toEqual({ version: '3', deleted: false, data: { b: 2 } });
      expect(await after('CUSTOM', { c: 3 })).toEqual({ version: '3', deleted: false, data: { b: 2 } });
      expect(await after('UPDATE', null)).toEqual({ version: '5', deleted: false, data: null });
      expect(await after('DELETE', { d: 4 })).toEqual({ version: '6', deleted: true, data: null });
      expect(await after('CREATE', false)).toEqual({ version: '7', deleted: false, data: false });
    });

    test('a late event is delivered without a version, and neither overwrites nor revives', async () => {
      const scene = await setScene(gateway);
      const receiver = await scene.subscribe();
      await scene.publish(versioned('a', '10', 'new'), versioned('a', '9', 'late'));
      await scene.publish(versioned('b', '9007199254740993', null, 'DELETE'));
      await scene.publish(versioned('b', '9007199254740992', 'late'), versioned('a', '8', 'late', 'DELETE'));

      expect(await invoices(scene, ['a', 'b'], 'deleted data')).toEqual([
        { deleted: false, data: 'new' },
        { deleted: true, data: null },
      ]);
      const late = (await receiver.received(5)).filter(({ json }) => json.data === 'late');
      expect(late.map(({ json }) => json.entity.version ?? null)).toEqual([null, null, null]);
    });
  });

  describe('entitiesImport', () => {
    const tryImport = ({ tenant }: Scene, entities: object[], overwrite = false) =>
      gateway.admin.call(
        'entitiesImport',
        { entities: entities.map((entity) => ({ tenant, type: 'invoice', ...entity })), overwrite },
        'importedCount skippedCount',
      );

    test('loads state that an existing cursor picks up, and sends no webhook', async () => {
      const scene = await setScene(gateway);
      const { tenant, client } = scene;
      await scene.subscribe();
      const { cursor } = await client.call('resync', { tenant }, 'cursor');
      const entities = [
        { id: 'a', dataJson: '{"n": 1.0}' },
        { id: 'b', dataJson: null },
      ];

      expect(await tryImport(scene, entities)).toEqual({ importedCount: 2, skippedCount: 0, userErrors: [] });
      expect(await tryImport(scene, entities)).toEqual({ importedCount: 0, skippedCount: 2, userErrors: [] });
      expect(await client.call('resync', { tenant, after: cursor }, 'entities { id dataJson }')).toEqual({
        entities,
      });
      expect(await scene.deliveries()).toEqual([]);
    });

    test.each([
      [false, ['live', null, 'live', 'imported']],
      [true, ['imported', 'imported', 'live', 'imported']],
    ])('with overwrite %s, never replaces a newer sourceVersion', async (overwrite, expected) => {
      const scene = await setScene(gateway);
      await scene.publish(
        invoiceEvent('plain', 'UPDATE', 'live'),
        invoiceEvent('deleted', 'DELETE'),
        versioned('ahead', '6', 'live'),
        versioned('behind', '4', 'live'),
      );
      const ids = ['plain', 'deleted', 'ahead', 'behind'];
      await tryImport(
        scene,
        ids.map((id) => ({ id, sourceVersion: '5', data: 'imported' })),
        overwrite,
      );
      expect(await invoices(scene, ids)).toEqual(expected.map((data) => ({ data })));
    });

    test('is all or none', async () => {
      const scene = await setScene(gateway);
      const answer = await tryImport(scene, [
        { id: 'a' },
        { id: 'b', dataJson: '{' },
        { id: 'c', tenant: 'nobody' },
      ]);
      expect(refusals(answer)).toEqual(['INVALID entities.1.dataJson', 'NOT_FOUND entities.2.tenant']);
      expect(await invoices(scene, ['a'])).toEqual([null]);
    });
  });
}
