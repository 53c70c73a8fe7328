import { expect, test } from '@jest/globals';
import { useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';

const gateway = useGateway('servers');

async function idsPassing(filter: object, events: object[]): Promise<string[]> {
  const scene = await setScene(gateway);
  const receiver = await scene.subscribe({ filter });
  await scene.publish(...events);
  const calls = await receiver.received((await scene.deliveries()).length);
  return calls.map(({ json }) => json.entity.id).sort();
}

test('every condition on the data must hold', async () => {
  const filter = {
    data: [
      { path: 'customer.country', oneOf: ['NL', 'BE'] },
      { path: 'total', greaterThan: 100 },
      { path: 'draft', noneOf: [true] },
    ],
  };
  const invoice = (id: string, country: unknown, total: unknown, draft?: boolean) =>
    invoiceEvent(id, 'UPDATE', { customer: { country }, total, draft });
  const events = [
    invoice('pass', 'NL', 101),
    invoice('abroad', 'DE', 101),
    invoice('small', 'BE', 100),
    invoice('text', 'NL', '101'),
    invoice('draft', 'NL', 101, true),
  ];
  expect(await idsPassing(filter, events)).toEqual(['pass']);
});

test('changedAttributes takes updates that changed one of them, and what it cannot judge', async () => {
  const update = (id: string, previousAttributes?: object) =>
    invoiceEvent(id, 'UPDATE', {}, { previousAttributes });
  const events = [
    update('status', { status: null }),
    update('note', { note: 'x' }),
    update('city', { address: { city: 'Ghent' } }),
    update('street', { address: { street: 'Quay' } }),
    update('first address', { address: null }),
    update('unknown'),
    invoiceEvent('new', 'CREATE'),
  ];
  expect(await idsPassing({ changedAttributes: ['status', 'address.city'] }, events)).toEqual([
    'city',
    'first address',
    'new',
    'status',
    'unknown',
  ]);
});

test('a filter never hides a deletion', async () => {
  const events = [invoiceEvent('gone', 'DELETE', { total: 1 }), invoiceEvent('kept', 'UPDATE', { total: 1 })];
  expect(await idsPassing({ data: [{ path: 'total', greaterThan: 100 }] }, events)).toEqual(['gone']);
});

test('large numbers are compared and shown exactly', async () => {
  const scene = await setScene(gateway);
  const receiver = await scene.subscribe();
  const { text } = await scene.client.post({
    query: `mutation { webhookSubscriptionUpdate(id: "${receiver.id}", input: { filter: { data: [{ path: "n", oneOf: [9007199254740993] }] } }) {
      webhookSubscription { filter { data { oneOf } } } } }`,
  });
  expect(text).toContain('"oneOf":[9007199254740993]');

  const [, matchingId] = await scene.publish(
    { dataJson: '{"n":9007199254740992}' },
    { dataJson: '{"n":9007199254740993}' },
  );
  expect((await scene.deliveries()).map(({ event }) => event.id)).toEqual([matchingId]);
});

test('a filter that tests nothing is refused with its path', async () => {
  const { client } = await setScene(gateway);
  const filter = { data: [{ path: 'a' }, { path: 'a..b', oneOf: [{ nested: 1 }] }], changedAttributes: [] };
  const { userErrors } = await client.call('webhookSubscriptionCreate', {
    input: { url: 'http://127.0.0.1:1/', eventTypes: ['*'], filter },
  });
  expect(userErrors.map(({ field }: any) => field.slice(2).join('.'))).toEqual([
    'data.0',
    'data.1.path',
    'data.1.oneOf.0',
    'changedAttributes',
  ]);
});
