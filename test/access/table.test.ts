import { describe, expect, test } from '@jest/globals';
import { isIntrospectionType, isObjectType } from 'graphql';
import { createClient } from 'graphql-ws';
import { WebSocket } from 'ws';
import { MODES } from '../support/backend.js';
import { schema } from '../support/client.js';
import { useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { ask, operationOf } from './ask.js';
import { auditLogTests } from './audit-log.js';
import { FRAME_FIELDS, GUARDED_FIELDS, OPEN_FIELDS } from './nested-fields.js';
import { restAccess } from './rest-access.js';
import { MUTATIONS, outcomesOf, QUERIES, SUBSCRIPTIONS } from './rules.js';
import { OWNED, useWorld } from './world.js';

test('every field of the schema has a rule', () => {
  const ruled = [
    ...Object.entries({ Query: QUERIES, Mutation: MUTATIONS, Subscription: SUBSCRIPTIONS }).flatMap(
      ([type, rules]) => Object.keys(rules).map((name) => `${type}.${name}`),
    ),
    ...Object.entries(OPEN_FIELDS).flatMap(([type, names]) =>
      names.split(/\s+/).map((name) => `${type}.${name}`),
    ),
    ...GUARDED_FIELDS,
  ];
  const fields = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) => !isIntrospectionType(type))
    .flatMap((type) =>
      Object.keys(type.getFields())
        .filter((name) => !FRAME_FIELDS.includes(name))
        .map((name) => `${type.name}.${name}`),
    );
  expect(ruled.sort()).toEqual(fields.sort());
});

describe.each(MODES)('on %s', (mode) => {
  const gateway = useGateway(mode);
  const world = useWorld(gateway);
  const as = (caller: string) => gateway.as(world.keys[caller]);
  const auditLog = async () =>
    (await gateway.admin.call('auditLog', { first: 10 }, 'nodes { id action actorKind }')).nodes;

  test.each(Object.entries(QUERIES))('the query %s serves only those it is for', async (name, rule) => {
    const args = (await rule.args?.(world)) ?? {};
    for (const [caller, expected] of Object.entries(outcomesOf(rule, false))) {
      const { outcome, data, status } = await ask(as(caller), name, args);
      expect({ caller, outcome }).toEqual({ caller, outcome: expected });
      expect(status).toBe(expected === 'UNAUTHENTICATED' ? 401 : 200);
      const shown = JSON.stringify(data);
      if (caller === 'neighbour' || caller === 'stranger') expect(shown).not.toContain(OWNED);
      // The same question does find something for the owner.
      if (caller === 'owner' && (rule.neighbour ?? rule.others) === 'SERVED') expect(shown).toContain(OWNED);
    }
  });

  test.each(Object.entries(MUTATIONS))(
    'the mutation %s serves only those it is for, and is audited',
    async (name, rule) => {
      const freshArgs = async () => (await rule.args?.(world)) ?? {};
      const outcomes = Object.entries(outcomesOf(rule, true));
      const args = await freshArgs();
      const before = await auditLog();
      for (const [caller, expected] of outcomes.filter(([, outcome]) => outcome !== 'SERVED')) {
        const { outcome, text } = await ask(as(caller), name, args);
        expect({ caller, outcome }).toEqual({ caller, outcome: expected });
        expect(text).not.toContain(OWNED);
      }
      expect(await auditLog()).toEqual(before);

      for (const [caller] of outcomes.filter(([, outcome]) => outcome === 'SERVED')) {
        const ownArgs = await freshArgs();
        const [newest] = await auditLog();
        expect(await ask(as(caller), name, ownArgs)).toMatchObject({ outcome: 'SERVED' });
        const added = (await auditLog()).filter(({ id }) => id > newest.id);
        const entry = { action: name, actorKind: caller === 'admin' ? 'ADMIN' : 'INTEGRATION' };
        expect(added).toEqual(rule.unaudited ? [] : expect.arrayContaining([expect.objectContaining(entry)]));
      }
    },
  );

  test.each(Object.entries(SUBSCRIPTIONS))(
    'the subscription %s serves only those it is for',
    async (name, rule) => {
      const watch = (caller: string, args: object) => {
        const key = world.keys[caller];
        const client = createClient({
          url: `${gateway.url.replace('http', 'ws')}/graphql`,
          webSocketImpl: WebSocket,
          retryAttempts: 0,
          connectionParams: key ? { authorization: `Bearer ${key}` } : {},
        });
        const watcher = { outcome: 'NOTHING', text: '', stop: () => client.dispose() };
        client.subscribe(operationOf(name, args) as any, {
          next: (result: any) => {
            watcher.outcome = result.errors?.[0].extensions.code ?? 'SERVED';
            watcher.text += JSON.stringify(result);
          },
          error: (error: any) => (watcher.outcome = error.reason ?? error[0].extensions.code),
          complete: () => undefined,
        });
        return watcher;
      };
      const expected = outcomesOf(rule, false);
      const args = await rule.args(world);
      const watchers = Object.keys(expected).map((caller) => [caller, watch(caller, args)] as const);
      const unfiltered = watch('neighbour', {});
      const neighbour = as('neighbour');
      const input = { url: world.url.replace(OWNED, ''), eventTypes: ['x.*'], retryDelaysSeconds: [] };
      await neighbour.must('webhookSubscriptionCreate', { input: { ...input, sendTest: false } });
      try {
        await eventually(async () => {
          await world.owner.publish(invoiceEvent('watched'), { type: 'x.seen' });
          expect(Object.fromEntries(watchers.map(([caller, { outcome }]) => [caller, outcome]))).toEqual(
            expected,
          );
          expect(unfiltered.outcome).toBe('SERVED');
        });
        expect(unfiltered.text).not.toContain(world.integrationId);
      } finally {
        await Promise.allSettled([unfiltered, ...watchers.map(([, each]) => each)].map(({ stop }) => stop()));
      }
    },
  );

  test('Delivery.event and Delivery.request are null once the grant no longer covers the event', async () => {
    const scene = await setScene(gateway);
    await scene.subscribe();
    const [eventId] = await scene.publish(invoiceEvent('a'));
    const [{ id }] = await scene.settled('SUCCEEDED', 1);
    const read = (client = scene.client) =>
      client.call('delivery', { id }, 'event { id } request { method }');
    const whole = { event: { id: eventId }, request: { method: 'POST' } };
    expect(await read()).toEqual(whole);

    const { integrationId, tenant } = scene;
    const input = { tenant, eventTypes: ['*'], entityTypes: ['order'] };
    await gateway.admin.must('grantSet', { integrationId, input });
    expect(await read()).toEqual({ event: null, request: null });
    expect(await scene.client.call('event', { id: eventId }, 'id')).toBeNull();
    expect(await read(gateway.admin)).toEqual(whole);
  });

  test('Promotion.difference is for admins', async () => {
    await world.withPromotion();
    const args = { integrationId: world.integrationId, status: 'PENDING' };
    const read = async (caller: string) =>
      (await as(caller).call('promotions', args, 'nodes { difference { tenants } }')).nodes;
    expect(await read('owner')).toEqual([{ difference: null }]);
    expect(await read('admin')).toEqual([{ difference: { tenants: expect.any(Array) } }]);
  });

  test.each(['neighbour', 'stranger'])(
    "the %s reaches nothing of the owner's by leaving ids out",
    async (caller) => {
      for (const name of ['deliveries', 'webhookSubscriptions', 'promotions']) {
        const { outcome, text } = await ask(as(caller), name, {});
        expect(outcome).toBe('SERVED');
        expect(text).not.toContain(world.integrationId);
      }
      const input = { deliveryIds: [world.deliveryId] };
      expect((await ask(as(caller), 'redeliver', { input })).outcome).toBe('NOT_FOUND');
      const subscriptions = [{ webhookSubscriptionId: world.subscriptionId, url: world.url }];
      expect((await ask(as(caller), 'promotionRequest', { input: { subscriptions } })).outcome).toBe(
        'NOT_FOUND',
      );
    },
  );

  restAccess(gateway, world);
  auditLogTests(gateway);
});
