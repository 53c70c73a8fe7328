import { createHash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { dump } from '../inputs/dump.js';
import type { TestGateway } from '../support/gateway.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { faultOf, refusals } from './refusals.js';
import { walkPages } from './walk-pages.js';

const EVERYTHING = { eventTypes: ['*'], entityTypes: ['*'] };

export function administration(gateway: TestGateway) {
  const createKey = (input: object) => gateway.admin.must('apiKeyCreate', { input }, 'apiKey key { id }');
  const publishTo = (tenant: string, client = gateway.admin) =>
    client.call('publish', { events: [{ tenant, type: 'ping' }] }).then(refusals);

  test('tenants are created, listed in pages by code, and renamed; letter case counts', async () => {
    const { admin } = gateway;
    for (const code of ['shop-b', 'shop-a', 'shop-A']) await admin.must('tenantCreate', { input: { code } });
    await admin.must('tenantUpdate', { code: 'shop-a', input: { name: 'Café 😀' } });
    await admin.must('tenantUpdate', { code: 'shop-a', input: {} });

    const listed = (await walkPages(admin, 'tenants', { first: 2 }, 'code name stage')).flat();
    expect(listed.filter(({ code }) => code.startsWith('shop-'))).toEqual([
      { code: 'shop-A', name: null, stage: 'PRODUCTION' },
      { code: 'shop-a', name: 'Café 😀', stage: 'PRODUCTION' },
      { code: 'shop-b', name: null, stage: 'PRODUCTION' },
    ]);
    const create = (code: string) => admin.call('tenantCreate', { input: { code } }).then(refusals);
    expect(await create('shop-a')).toEqual(['ALREADY_EXISTS input.code']);
    expect(await create('shop-a ')).toEqual(['INVALID input.code']);
    expect(await create('x'.repeat(129))).toEqual(['TOO_LARGE input.code']);
    expect(refusals(await admin.call('tenantRevoke', { code: 'SHOP-B' }))).toEqual(['NOT_FOUND code']);
  });

  test('a revoked tenant takes no events and loses its grants; restoring it keeps its entities', async () => {
    const { admin } = gateway;
    const { tenant, client, publish } = await setScene(gateway);
    await publish(invoiceEvent(1));

    await admin.must('tenantRevoke', { code: tenant });
    expect(await publishTo(tenant)).toEqual(['NOT_FOUND events.0.tenant']);
    await admin.must('tenantRestore', { code: tenant });
    expect(await publishTo(tenant)).toEqual([]);
    expect(await faultOf(client.call('resync', { tenant }, 'cursor'))).toBe('FORBIDDEN');
    expect(await admin.call('resync', { tenant }, 'entities { id }')).toEqual({ entities: [{ id: '1' }] });
  });

  test('an integration with a bad grant is refused whole, with the path of each mistake', async () => {
    const { tenant } = await setScene(gateway);
    const staging = await setScene(gateway, { stage: 'STAGING' });
    const grants = [
      { tenant, ...EVERYTHING },
      { tenant, eventTypes: ['ok', 'in*voice'], entityTypes: [''] },
      { tenant: staging.tenant, ...EVERYTHING },
      { tenant: 'nobody', ...EVERYTHING, expiresAt: '2001-01-01T00:00:00Z' },
    ];
    const answer = await gateway.admin.call(
      'integrationCreate',
      { input: { name: 'Bad', grants } },
      'apiKey',
    );

    expect(answer.apiKey).toBeNull();
    expect(refusals(answer)).toEqual([
      'INVALID input.grants.1.eventTypes.1',
      'INVALID input.grants.1.entityTypes.0',
      'INVALID input.grants.1.tenant',
      'INVALID input.grants.2.tenant',
      'NOT_FOUND input.grants.3.tenant',
      'INVALID input.grants.3.expiresAt',
    ]);
    expect((await walkPages(gateway.admin, 'integrations', {}, 'name')).flat()).not.toContainEqual({
      name: 'Bad',
    });
  });

  test('an integration is renamed, and revoking it ends its keys, grants and deliveries', async () => {
    const { admin } = gateway;
    const scene = await setScene(gateway);
    const id = scene.integrationId;
    const receiver = await scene.subscribe({ retryDelaysSeconds: [600] }, 500);
    await scene.publish(invoiceEvent(1));
    const [retrying] = await scene.settled('RETRYING', 1);

    await admin.must('integrationUpdate', { id, input: { name: 'Ledger' } });
    await admin.must('integrationRevoke', { id });

    expect(
      (await walkPages(admin, 'integrations', { first: 2 }, 'id name revokedAt grants { tenant }')).flat(),
    ).toContainEqual({ id, name: 'Ledger', revokedAt: expect.any(String), grants: [] });
    expect(await faultOf(scene.client.call('viewer', {}, 'kind'))).toBe('UNAUTHENTICATED');
    expect(await admin.call('webhookSubscription', { id: receiver.id }, 'status')).toEqual({
      status: 'DELETED',
    });
    await eventually(async () =>
      expect(await admin.call('delivery', { id: retrying.id }, 'status')).toEqual({ status: 'CANCELLED' }),
    );
    const newKey = await admin.call('apiKeyCreate', { input: { kind: 'INTEGRATION', integrationId: id } });
    expect(refusals(newKey)).toEqual(['NOT_FOUND input.integrationId']);
  });

  test('narrowing or revoking a grant cancels what it no longer covers, and hides the events', async () => {
    const { admin } = gateway;
    const scene = await setScene(gateway);
    const { tenant, integrationId } = scene;
    await scene.subscribe({ retryDelaysSeconds: [600] }, 500);
    const [, orderEvent] = await scene.publish(invoiceEvent(1), { type: 'order.placed' });
    await scene.settled('RETRYING', 2);

    const narrow = { tenant, eventTypes: ['invoice.*'], entityTypes: ['invoice'] };
    await admin.must('grantSet', { integrationId, input: narrow });
    expect(
      await scene.client.call(
        'integration',
        { id: integrationId },
        'grants { tenant eventTypes entityTypes }',
      ),
    ).toEqual({ grants: [narrow] });
    expect(await scene.settled('CANCELLED', 1)).toMatchObject([
      { event: null, statusReason: expect.stringContaining('grant') },
    ]);
    expect(await scene.client.call('event', { id: orderEvent }, 'id')).toBeNull();
    await scene.settled('RETRYING', 1);

    await admin.must('grantRevoke', { integrationId, tenant });
    await scene.settled('CANCELLED', 2);
    expect(refusals(await admin.call('grantRevoke', { integrationId, tenant }))).toEqual([
      'NOT_FOUND tenant',
    ]);
  });

  test.each(['ADMIN', 'PUBLISHER', 'INTEGRATION'])(
    'a %s key is listed, renamed and revoked',
    async (kind) => {
      const { admin } = gateway;
      const integrationId = kind === 'INTEGRATION' ? (await setScene(gateway)).integrationId : null;
      const { apiKey, key } = await createKey({ kind, integrationId });
      const viewer = () => gateway.as(apiKey).call('viewer', {}, 'kind');
      expect(await viewer()).toEqual({ kind });

      await admin.must('apiKeyUpdate', { id: key.id, input: { name: 'Billing' } });
      const listed = (await walkPages(admin, 'apiKeys', { kind, integrationId }, 'id kind name hint')).flat();
      expect(listed.at(-1)).toEqual({ id: key.id, kind, name: 'Billing', hint: apiKey.slice(-4) });
      expect(listed.filter((each) => each.kind !== kind)).toEqual([]);

      await admin.must('apiKeyRevoke', { id: key.id });
      expect(await faultOf(viewer())).toBe('UNAUTHENTICATED');
    },
  );

  test('a publisher key publishes for its tenants, and does nothing else', async () => {
    const [own, other] = [await setScene(gateway), await setScene(gateway)];
    const { apiKey, key } = await createKey({ kind: 'PUBLISHER', tenants: [own.tenant] });
    const publisher = gateway.as(apiKey);

    expect(await publishTo(own.tenant, publisher)).toEqual([]);
    expect(await publishTo(other.tenant, publisher)).toEqual(['NOT_GRANTED events.0.tenant']);
    expect(await faultOf(publisher.call('deliveries', {}, 'nodes { id }'))).toBe('FORBIDDEN');
    expect(await faultOf(publishTo(own.tenant, own.client))).toBe('FORBIDDEN');

    await gateway.admin.must('apiKeyUpdate', { id: key.id, input: { tenants: null } });
    expect(await publishTo(other.tenant, publisher)).toEqual([]);
  });

  test.each([
    [{ kind: 'INTEGRATION' }, 'INVALID input.integrationId'],
    [{ kind: 'ADMIN', integrationId: 'x' }, 'INVALID input.integrationId'],
    [{ kind: 'ADMIN', tenants: ['x'] }, 'INVALID input.tenants'],
    [{ kind: 'PUBLISHER', tenants: [] }, 'INVALID input.tenants'],
    [{ kind: 'PUBLISHER', tenants: ['nobody'] }, 'NOT_FOUND input.tenants.0'],
  ])('the key %j is refused', async (input, refusal) => {
    expect(refusals(await gateway.admin.call('apiKeyCreate', { input }))).toEqual([refusal]);
  });

  test('keys are stored as hashes, and secrets and header values encrypted', async () => {
    const scene = await setScene(gateway);
    const keys = [await createKey({ kind: 'ADMIN' }), await createKey({ kind: 'PUBLISHER' })];
    const headerValue = 'a-token-of-the-receiver';
    const receiver = await scene.subscribe({ headers: [{ name: 'x-token', value: headerValue }] });
    const rotated = await scene.client.must('webhookSubscriptionRotateSecret', { id: receiver.id }, 'secret');
    await scene.publish(invoiceEvent(1));
    await scene.settled('SUCCEEDED', 1);
    expect(receiver.calls[0].headers['x-token']).toBe(headerValue);

    const stored = await dump(gateway.backend);
    const secrets = [
      ...[gateway.admin.key, scene.apiKey, ...keys.map(({ apiKey }) => apiKey)],
      ...[receiver.secret, rotated.secret].map((secret) => secret.replace('whsec_', '')),
      headerValue,
    ];
    expect(stored.includes(createHash('sha256').update(scene.apiKey).digest('hex'))).toBe(true);
    expect(secrets.filter((secret) => (stored + JSON.stringify(gateway.logs)).includes(secret))).toEqual([]);
  });
}
