import { expect, test } from '@jest/globals';
import { getIntrospectionQuery } from 'graphql';
import type { GatewayProcess } from '../support/gateway-process.js';
import { setScene, times } from '../support/scene.js';
import { MIB, nested, PUBLISH, refusalOf } from './refusal.js';

const many = (count: number, make: (index: number) => string) => times(count, make).join(' ');
const ofDepth = (levels: number) => `${'{ viewer '.repeat(levels)}${'}'.repeat(levels)}`;
const aliases = (count: number) => `{ ${many(count, (n) => `a${n}: __typename`)} }`;
const publishing = (data: string, declared = '') =>
  `mutation ${declared} { publish(events: { tenant: "a", type: "a", data: ${data} }) { events { id } } }`;
const attempts = (first: string, declared = '') =>
  `query ${declared} { deliveries(first: ${first}) { nodes { attempts(last: 1000) { number error } } } }`;
const doubling = many(40, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`);

export function operations(gateway: GatewayProcess) {
  const send = async (query: string, variables?: object) =>
    refusalOf(await gateway.admin.post({ query, variables }));

  test.each<[string, RegExp, string, object?]>([
    ['13 levels', /depth to 12/, ofDepth(13)],
    [
      '13 levels through a fragment',
      /depth to 12/,
      `{ viewer { ...F } } fragment F on Viewer ${ofDepth(12)}`,
    ],
    ['30,000 levels', /too deeply/, ofDepth(30_000)],
    [
      'deep introspection',
      /too deeply/,
      `{ __type(name: "Query") ${'{ ofType '.repeat(25)}${'}'.repeat(26)}`,
    ],
    ['31 aliases', /more than 30 aliases/, aliases(31)],
    ['too high a cost', /cost limit is 1000000/, attempts('1000')],
    ['that cost in a variable', /cost limit/, attempts('$n', '($n: Int)'), { n: 1000 }],
    ["that cost in a variable's default", /cost limit/, attempts('$n', '($n: Int = 1000)')],
    ['501 selections', /at most 500/, `{ ${many(501, () => '__typename')} }`],
    [
      'fragments that double',
      /too many selections/,
      `{ ...F0 } ${doubling} fragment F40 on Query { __typename }`,
    ],
    ['a cycle of fragments', /too many selections/, '{ ...F } fragment F on Query { ...F }'],
    ['50 others beside it', /more than 50/, many(51, (n) => `query Q${n} { __typename }`)],
    ['a field 21 times', /more than 20 times/, `{ ${many(21, () => 'tenant(code: "a") { code }')} }`],
    ['1,001 arguments', /more than 1000 arguments/, `{ tenant(${many(1001, (n) => `a${n}: 1`)}) { code } }`],
    ['200,000 tokens', /more than 100000 tokens/, publishing(`[${'1 '.repeat(200_000)}]`)],
    ['over 1 MiB of text', /more than 1048576 characters/, publishing(`"${'x'.repeat(MIB)}"`)],
    ['a literal of 101 levels', /deeper than 100/, publishing(nested(101))],
    [
      'a large variable used often',
      /repeats more than 1 MiB/,
      publishing('[$a $a $a]', '($a: JSON)'),
      { a: 'x'.repeat(MIB) },
    ],
    ['20,001 items in lists', /more than 20000 items/, PUBLISH, { events: times(20_001, () => ({})) }],
  ])('with %s is refused before it runs', async (...[, cause, query, variables]) => {
    const refusal = await send(query, variables);
    expect(refusal).toMatch(/^400 BAD_USER_INPUT The operation /);
    expect(refusal).toMatch(cause);
  });

  test('within the limits is served, as is the introspection of common tools', async () => {
    expect(await send(aliases(30))).toBe('served');
    expect(await send(attempts('499'))).toBe('served');
    // No path in the schema is this long, so it is validation that answers.
    expect(await send(ofDepth(12))).toMatch(/GRAPHQL_VALIDATION_FAILED/);
    const { errors, data } = await gateway.as(null).post({ query: getIntrospectionQuery() });
    expect([errors, data.__schema.queryType.name]).toEqual([undefined, 'Query']);
  });

  test('with thousands of mistakes gets a short list of them', async () => {
    expect(await send(PUBLISH, { events: times(20_000, () => ({})) })).toMatch(/^400 .*"tenant"/);
    expect(await send(`{ viewer ${'@a '.repeat(40_000)} { kind } }`)).toMatch(/^400 .*Unknown directive/);
  });

  // Each field adds to one count, although Apollo hands its resolvers and its plug-ins copies of the context.
  test('whose answer would repeat small texts beyond 32 MiB is refused whole', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ description: 'x'.repeat(2000) });
    await scene.publish(...times(600, () => ({})));
    const page = (copies: number) => {
      const descriptions = many(copies, (n) => `a${n}: description`);
      const query = `{ deliveries(first: 600) { nodes { webhookSubscription { ${descriptions} } } } }`;
      return scene.client.post({ query });
    };
    expect(refusalOf(await page(30))).toMatch(/^200 BAD_USER_INPUT The answer would be too large/);
    expect((await page(1)).data.deliveries.nodes).toHaveLength(600);
    await receiver.received(600);
  });
}
