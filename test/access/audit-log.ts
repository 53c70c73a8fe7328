import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';

const ENTRY = 'id action subject actorKind actorId integrationId occurredAt detail';

/** What the entries say. That each mutation leaves one, and a refused one none, is part of the table. */
export function auditLogTests(gateway: TestGateway) {
  const read = (args: object) =>
    gateway.admin.call('auditLog', args, `nodes { ${ENTRY} } pageInfo { hasNextPage endCursor }`);

  test('an audit entry names who acted, on what and when', async () => {
    const startedAt = Date.now();
    const scene = await setScene(gateway);
    const { integrationId, tenant, client } = scene;
    const [{ id: keyId }] = (await gateway.admin.call('apiKeys', { integrationId }, 'nodes { id }')).nodes;
    const { id } = await scene.subscribe({ profile: 'OFFICERND', retryDelaysSeconds: [] }, 500);
    await scene.publish({});
    const [delivery] = await scene.settled('FAILED', 1);
    const { token } = await client.must('portalLinkCreate', { input: {} }, 'token');
    const second = await gateway.admin.must(
      'apiKeyCreate',
      { input: { kind: 'ADMIN' } },
      'apiKey key { id }',
    );

    await gateway.as(token).must('webhookSubscriptionRevealSecret', { id });
    await client.must('webhookSubscriptionUpdate', { id, input: { name: 'New', headers: [] } });
    await client.must('redeliver', { input: { deliveryIds: [delivery.id] } });
    await gateway.as(second.apiKey).must('grantRevoke', { integrationId, tenant });

    const entries = (await read({ integrationId })).nodes.reverse();
    const linkId = entries.find(({ action }) => action === 'portalLinkCreate').subject;
    const byAdmin = { actorKind: 'ADMIN', actorId: null };
    const byKey = { actorKind: 'INTEGRATION', actorId: keyId };
    expect(entries).toMatchObject([
      { action: 'integrationCreate', subject: integrationId, ...byAdmin },
      { action: 'apiKeyCreate', subject: keyId, ...byAdmin },
      { action: 'grantSet', subject: tenant, ...byAdmin, detail: 'Event types: *. Entity types: *.' },
      { action: 'webhookSubscriptionCreate', subject: id, ...byKey },
      { action: 'portalLinkCreate', ...byKey },
      { action: 'webhookSubscriptionRevealSecret', subject: id, actorKind: 'PORTAL', actorId: linkId },
      { action: 'webhookSubscriptionUpdate', subject: id, ...byKey, detail: 'Fields: name, headers.' },
      { action: 'redeliver', ...byKey, detail: expect.stringContaining(delivery.id) },
      { action: 'grantRevoke', subject: tenant, actorKind: 'ADMIN', actorId: second.key.id },
    ]);
    for (const { occurredAt } of entries) {
      expect(Date.parse(occurredAt)).toBeGreaterThanOrEqual(startedAt);
      expect(Date.parse(occurredAt)).toBeLessThanOrEqual(Date.now());
    }
  });

  test('the pages of the audit log cover every entry once', async () => {
    const { integrationId } = await setScene(gateway);
    const first = await read({ integrationId, first: 2 });
    const second = await read({ integrationId, first: 2, after: first.pageInfo.endCursor });
    expect([first.pageInfo.hasNextPage, second.pageInfo.hasNextPage]).toEqual([true, false]);
    expect([...first.nodes, ...second.nodes]).toEqual((await read({ integrationId })).nodes);
  });
}
