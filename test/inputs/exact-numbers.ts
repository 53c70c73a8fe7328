import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const NUMBERS = [
  '9007199254740993',
  '-9007199254740993',
  '0.1234567890123456789012345',
  '1234567890123.456789012345',
  '1000000000000000000000000',
  '0.0000000000000000000000001',
  '1e400',
  '1e-400',
].join(',');
const DATA = `{"n":[${NUMBERS}],"text":"\\"9007199254740993"}`;

export function exactNumbers(gateway: TestGateway) {
  const inVariables = (tenant: string, field: string) =>
    `{"query": "mutation ($events: [EventInput!]!) { publish(events: $events) { events { id } } }",
      "variables": {"events": [{"tenant": "${tenant}", "type": "a", ${field}, "previousAttributes": ${DATA},
        "entity": {"type": "invoice", "id": "1", "change": "UPDATE"}}]}}`;
  const inLiteral = (tenant: string, data: string, declared = '') =>
    JSON.stringify(`mutation ${declared} { publish(events: {tenant: "${tenant}", type: "a", data: ${data},
      previousAttributes: ${data}, entity: {type: "invoice", id: "1", change: UPDATE}}) { events { id } } }`);
  const literal = (n: string) => `{n: ${n}, text: "\\"9007199254740993"}`;

  test.each<[string, (tenant: string) => string]>([
    ['a variable', (tenant) => inVariables(tenant, `"data": ${DATA}`)],
    ['dataJson', (tenant) => inVariables(tenant, `"dataJson": ${JSON.stringify(DATA)}`)],
    ['a literal', (tenant) => `{"query": ${inLiteral(tenant, literal(`[${NUMBERS}]`))}}`],
    [
      'a variable inside a literal',
      (tenant) =>
        `{"query": ${inLiteral(tenant, literal('$n'), '($n: JSON)')}, "variables": {"n": [${NUMBERS}]}}`,
    ],
  ])('given in %s, they reach the receiver and every answer unchanged', async (_name, bodyFor) => {
    const { tenant, client, apiKey, subscribe } = await setScene(gateway);
    const receiver = await subscribe();
    const [{ id }] = (await gateway.admin.post(bodyFor(tenant))).data.publish.events;
    const [call] = await receiver.received(1);
    expect(call.text).toContain(`"data":${DATA},"previousAttributes":${DATA}`);

    for (const selection of [
      `event(id: "${id}") { data }`,
      'deliveries { nodes { event { data } } }',
      `resync(tenant: "${tenant}") { entities { data } }`,
      `entities(tenant: "${tenant}", type: "invoice", ids: [1]) { data }`,
    ]) {
      expect((await client.post({ query: `{ ${selection} }` })).text).toContain(`"data":${DATA}`);
    }
    for (const path of [`/resync?tenant=${tenant}`, `/api/v1/tenants/${tenant}/entities/invoice/1`]) {
      const response = await fetch(gateway.url + path, { headers: { authorization: `Bearer ${apiKey}` } });
      expect(await response.text()).toContain(DATA);
    }
  });

  test('dataJson keeps its spacing, its repeated keys and its trailing zeros', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe();
    const dataJson = '{ "a": 1.50,\n"a": "\\ud800\\u0000$&😀" }';
    const [id] = await scene.publish({ dataJson });
    expect((await receiver.received(1))[0].text).toContain(dataJson);
    expect(await scene.client.call('event', { id }, 'dataJson')).toEqual({ dataJson });
  });

  test.each(['9007199254740993', '1000000000000000000000000'])(
    'the number %s as an id is refused, with the remedy',
    async (id) => {
      const { errors } = await gateway.admin.post(
        `{"query": "query ($id: ID!) { event(id: $id) { id } }", "variables": {"id": ${id}}}`,
      );
      expect(errors[0].message).toContain('Give it as a string');
    },
  );
}
