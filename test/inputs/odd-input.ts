import { expect, test } from '@jest/globals';
import {
  getNullableType,
  type GraphQLInputType,
  isInputObjectType,
  isListType,
  isNonNullType,
} from 'graphql';
import { chunks } from '../../src/model/chunks.js';
import { ask, rootField } from '../access/ask.js';
import { MUTATIONS, QUERIES } from '../access/rules.js';
import { useWorld } from '../access/world.js';
import type { TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const TEXTS = ['', "é😀'\\?%\0\ud800", "é😀'\\?%", '😀'.repeat(20_000)];
const ODD_VALUES: Record<string, unknown[]> = {
  String: TEXTS,
  ID: TEXTS,
  Int: [0, -(2 ** 31), 2 ** 31 - 1],
  DateTime: ['0000-01-01T00:00:00Z', '9999-12-31T23:59:59.999Z'],
  JSON: [TEXTS[1], [[]], JSON.parse('{"__proto__": {"a": 1}, "toJSON": 1, "\\u0000": null}')],
};
const PLAIN_VALUES: Record<string, unknown> = { String: 'a', ID: 'a', Int: 1, JSON: {} };

interface Slot {
  name: string;
  type: GraphQLInputType;
}

/** The least that GraphQL accepts for a type. */
function plainValueOf(declared: GraphQLInputType): unknown {
  const type: any = getNullableType(declared);
  if (isListType(type)) return [plainValueOf(type.ofType as GraphQLInputType)];
  if (!isInputObjectType(type)) return PLAIN_VALUES[type.name] ?? type.getValues?.()[0].name;
  const required = Object.values(type.getFields()).filter((field) => isNonNullType(field.type));
  return Object.fromEntries(required.map((field) => [field.name, plainValueOf(field.type)]));
}

/** Copies of a value, each odd in one place. */
function variantsOf(declared: GraphQLInputType, given: any): unknown[] {
  const type: any = getNullableType(declared);
  const value = given ?? plainValueOf(type);
  const nulls = isNonNullType(declared) ? [] : [null];
  if (isInputObjectType(type)) return [...nulls, ...variantsWithin(Object.values(type.getFields()), value)];
  if (!isListType(type)) return [...nulls, ...(ODD_VALUES[type.name] ?? [])];
  const items = variantsOf(type.ofType as GraphQLInputType, value[0]);
  return [...nulls, [], Array(1001).fill(value[0]), ...items.map((item) => [item])];
}

function variantsWithin(slots: readonly Slot[], value: object): object[] {
  return slots.flatMap(({ name, type }) =>
    variantsOf(type, value[name]).map((variant) => ({ ...value, [name]: variant })),
  );
}

/** Tries every argument of every field. */
export function oddArguments(gateway: TestGateway) {
  const world = useWorld(gateway);

  test('null for an argument with a default means the default', async () => {
    for (const [name, rule] of Object.entries(QUERIES)) {
      const defaulted = rootField(name).field.args.filter(({ defaultValue }) => defaultValue !== undefined);
      const args = {
        ...(await rule.args?.(world)),
        ...Object.fromEntries(defaulted.map((arg) => [arg.name, null])),
      };
      expect({ name, ...(await ask(gateway.admin, name, args)) }).toMatchObject({ name, outcome: 'SERVED' });
    }
    const query = `{ delivery(id: "${world.deliveryId}") { attempts(last: null) { number } } }`;
    expect(await gateway.admin.request(query)).toEqual({ delivery: { attempts: [{ number: 1 }] } });
  });

  test('no argument or input field turns an odd value into an internal error', async () => {
    const faults = [];
    for (const [name, rule] of Object.entries({ ...QUERIES, ...MUTATIONS })) {
      // Its input is that of the creation again.
      if (name === 'webhookSubscriptionUpdate') continue;
      const variants = variantsWithin(rootField(name).field.args, (await rule.args?.(world)) ?? {});
      for (const batch of chunks(variants, { count: 20, bytes: Infinity, bytesOf: () => 0 })) {
        const answers = await Promise.all(batch.map((args) => ask(gateway.admin, name, args)));
        for (const [index, { text }] of answers.entries()) {
          if (/INTERNAL_SERVER_ERROR|UNAVAILABLE/.test(text))
            faults.push(
              `${name} ${JSON.stringify(batch[index])
                .replace(/(😀){9,}/gu, '😀…')
                .slice(0, 300)}`,
            );
        }
      }
    }
    expect(faults).toEqual([]);
  }, 180_000);
}

export function oddText(gateway: TestGateway) {
  test('NUL, half a surrogate pair and __proto__ in data arrive as they were published', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe();
    const data = JSON.parse('{"__proto__": {"a": "\\u0000\\ud800"}, "constructor": [[{}]], "toJSON": 1}');
    const [id] = await scene.publish({ data, idempotencyKey: 'once' });
    expect((await receiver.received(1))[0].text).toContain(JSON.stringify(data));
    expect(await scene.client.call('event', { id }, 'dataJson')).toEqual({ dataJson: JSON.stringify(data) });
  });

  // The store writes its own SQL literals, and sends several statements in one text.
  test.each(["'", '\\', "\\'", "''\\\\", '?', '$& $1 $$', "'); SELECT 1; -- ", '/*! " ` */', '😀\u2028'])(
    'the text %j is stored and found unchanged, wherever it may stand',
    async (text) => {
      const name = `a${text.replace(/[\s*]/g, '')}`;
      const scene = await setScene(gateway, { eventTypes: [name], entityTypes: [`${name}.*`] });
      const { client, tenant } = scene;
      const answer = `${text}\0${text}`;
      const receiver = await scene.subscribe({ name: text }, (_, response) => void response.end(answer));
      const entity = { type: `${name}.b`, id: text, change: 'CREATE' };
      const event = { type: name, entity, data: { [answer]: answer }, idempotencyKey: text };
      const ids = await scene.publish(event);

      expect(await scene.settled('SUCCEEDED', 1)).toMatchObject([
        { event: { type: name, data: event.data }, attempts: [{ responseBody: `${text}\uFFFD${text}` }] },
      ]);
      expect(receiver.calls[0].json).toMatchObject({ type: name, entity, data: event.data });
      expect(await scene.publish(event)).toEqual(ids);
      expect(await scene.deliveries({ eventType: name })).toHaveLength(1);
      expect(await scene.deliveries({ eventType: `${name}\0` })).toEqual([]);
      const state = [{ id: text, data: event.data }];
      expect(await client.call('entities', { tenant, type: entity.type, ids: [text] }, 'id data')).toEqual(
        state,
      );
      expect(await client.call('resync', { tenant }, 'entities { id data }')).toEqual({ entities: state });
      expect(await client.call('webhookSubscription', { id: receiver.id }, 'name')).toEqual({ name: text });
    },
  );
}
