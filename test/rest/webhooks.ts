import { describe, expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { invoiceEvent, setScene } from '../support/scene.js';
import { restClient } from './rest-client.js';

export function describeWebhooks(gateway: TestGateway) {
  async function begin(options?: object) {
    const scene = await setScene(gateway, options);
    const receiver = await startReceiver();
    return { scene, receiver, url: receiver.url, rest: restClient(scene.client) };
  }

  describe('/webhooks', () => {
    test('a subscription is created, read, listed and deleted', async () => {
      const { scene, receiver, url, rest } = await begin();
      const created = await rest('POST', '/webhooks', { url, eventTypes: ['invoice.*'] });
      const { secret, testAttempt, warnings, ...webhook } = created.json;
      const path = `/webhooks/${webhook.id}`;
      expect([created.status, created.headers.get('location')]).toEqual([201, gateway.url + path]);
      expect(webhook).toMatchObject({ url, profile: 'STANDARD', status: 'ACTIVE', timeoutSeconds: 15 });
      expect([secret.slice(0, 6), testAttempt.succeeded, warnings]).toEqual(['whsec_', true, []]);
      await scene.publish({});
      expect((await receiver.received(2))[1].json.type).toBe('invoice.updated');

      expect((await rest('GET', path)).json).toEqual(webhook);
      expect((await rest('GET', '/webhooks')).json.webhooks).toEqual([webhook]);
      expect((await rest('DELETE', path)).status).toBe(204);
      expect((await rest('DELETE', path)).status).toBe(204);
      expect((await rest('GET', path)).status).toBe(404);
      expect((await rest('GET', '/webhooks')).json.webhooks).toEqual([]);
    });

    test('a list is paged, and an admin names the integration', async () => {
      const { scene, url } = await begin();
      const { integrationId } = scene;
      const admin = restClient(gateway.admin);
      expect((await admin('POST', '/webhooks', { url, event: 'a' })).json.detail).toMatch(/^integrationId: /);
      for (const event of ['a', 'b', 'c']) await admin('POST', '/webhooks', { url, event, integrationId });

      const path = `/webhooks?integrationId=${integrationId}&first=2`;
      const first = (await admin('GET', path)).json;
      const second = (await admin('GET', `${path}&after=${first.pageInfo.endCursor}`)).json;
      expect([first.webhooks.length, second.pageInfo.hasNextPage]).toEqual([2, false]);
      expect([...first.webhooks, ...second.webhooks].flatMap((each) => each.eventTypes).sort()).toEqual([
        'a',
        'b',
        'c',
      ]);
    });

    test("ORTEC's form makes an ORTEC subscription, and replaces it", async () => {
      const { scene, receiver, url, rest } = await begin();
      const body = {
        event: 'invoice.updated',
        url,
        oauth1: null,
        oauth2: null,
        headers: { 'x-site': 'north' },
      };
      const { id, profile, secret } = (await rest('POST', '/webhooks', body)).json;
      expect([profile, secret]).toEqual(['ORTEC', null]);
      await scene.publish(invoiceEvent(1));
      expect((await receiver.received(1))[0].headers['x-site']).toBe('north');

      await rest('PUT', `/webhooks/${id}`, { event: 'invoice.created', url, apiVersion: 'v2' });
      await scene.publish(invoiceEvent(1), invoiceEvent(2, 'CREATE'));
      const [, { headers, json }] = await receiver.received(2);
      expect(headers['x-site']).toBeUndefined();
      expect(json.invoice._links[0].href).toBe(
        `${gateway.url}/api/v2/tenants/${scene.tenant}/entities/invoice/2`,
      );
    });

    test("PLAIN_HMAC's form registers a URL once for an event type", async () => {
      const { url, rest } = await begin();
      const body = { EventName: 'invoice.updated', Uri: url, Secret: 'long enough' };
      expect((await rest('POST', '/webhooks', body)).json).toMatchObject({ profile: 'PLAIN_HMAC', url });
      expect((await rest('POST', '/webhooks', { ...body, Uri: `${url}/2` })).status).toBe(201);
      expect((await rest('POST', '/webhooks', body)).json).toMatchObject({
        status: 409,
        code: 'ALREADY_EXISTS',
        errors: [{ field: ['Uri'] }],
      });
    });

    test('a refusal names the field as the caller did, and stores nothing', async () => {
      const { url, rest } = await begin({ eventTypes: ['invoice.*'] });
      const event = 'invoice.updated';
      const cases: [object, number, string[]][] = [
        [{ EventName: event, Uri: url, Secret: 'short' }, 422, ['Secret']],
        [{ EventName: event, Uri: url }, 400, ['Secret']],
        [{ EventName: 'salary.paid', Uri: url, Secret: 'long enough' }, 403, ['EventName']],
        [{ event: 'a b', url }, 422, ['event']],
        [{ event, url, headers: { 'x-a': 'two\nlines' } }, 422, ['headers', 'x-a']],
        [{ event, url, headers: { cookie: 'a' } }, 422, ['headers']],
        [{ event, url, oauth1: { consumerKey: 'k' } }, 400, ['oauth1', 'consumerSecret']],
        [{ eventTypes: [event], url: 'nowhere' }, 422, ['url']],
        [{ eventTypes: [event], url, timeoutSeconds: '5' }, 400, ['timeoutSeconds']],
        [{ eventTypes: [event], url, profile: 'ORTEC', payloadMode: 'FULL' }, 422, ['payloadMode']],
      ];
      for (const [body, status, field] of cases)
        expect((await rest('POST', '/webhooks', body)).json).toMatchObject({ status, errors: [{ field }] });
      expect((await rest('GET', '/webhooks')).json.webhooks).toEqual([]);
    });

    test('a replacement resets what is left out, and keeps the secret', async () => {
      const { scene, receiver, url, rest } = await begin();
      const base = { url, eventTypes: ['*'] };
      const extras = { name: 'Old', timeoutSeconds: 3, headers: [{ name: 'x-a', value: '1' }] };
      const { id } = (
        await rest('POST', '/webhooks', { ...base, ...extras, profile: 'OFFICERND', secret: 'kept' })
      ).json;

      expect((await rest('PUT', `/webhooks/${id}`, { ...base, method: 'PUT' })).json).toMatchObject({
        name: null,
        timeoutSeconds: 15,
        profile: 'OFFICERND',
        authentication: { headerNames: [] },
      });
      await scene.publish({});
      expect((await receiver.received(2))[1].method).toBe('PUT');
      expect((await scene.client.must('webhookSubscriptionRevealSecret', { id }, 'secret')).secret).toBe(
        'kept',
      );

      for (const change of [{ profile: 'ONS' }, { status: 'DISABLED' }, { secret: 'new' }])
        expect((await rest('PUT', `/webhooks/${id}`, { ...base, ...change })).status).toBe(422);
    });

    test('what was read can be edited and sent back, with every digit and its credentials', async () => {
      const { url, rest } = await begin();
      const { id } = (
        await rest(
          'POST',
          '/webhooks',
          `{"url": "${url}", "eventTypes": ["*"], "headers": [{"name": "x-a", "value": "hidden"}],
            "filter": {"data": [{"path": "id", "oneOf": [9007199254740993]}]}}`,
        )
      ).json;
      const { text } = await rest('GET', `/webhooks/${id}`);
      expect(text).not.toContain('hidden');

      const replaced = await rest('PUT', `/webhooks/${id}`, text.replace('"name":null', '"name":"New"'));
      expect(replaced.json).toMatchObject({ name: 'New', authentication: { headerNames: ['x-a'] } });
      expect(replaced.text).toContain('"oneOf":[9007199254740993]');
    });
  });

  describe('PUT /webhooks/redeliver', () => {
    test("without a body it redelivers all of the caller's failures, and tells what it left", async () => {
      const { scene, rest } = await begin();
      const [active, disabled] = [
        await scene.subscribe({ retryDelaysSeconds: [] }, 500),
        await scene.subscribe({ retryDelaysSeconds: [] }, 500),
      ];
      await scene.publish({}, {});
      await scene.settled('FAILED', 4);
      await scene.client.must('webhookSubscriptionDisable', { id: disabled.id });
      active.answer = 200;

      const redeliver = async (body?: object) => (await rest('PUT', '/webhooks/redeliver', body)).json;
      expect(await redeliver({ until: '2001-01-01T00:00:00+01:00' })).toMatchObject({ count: 0 });
      expect(await redeliver({ since: 'yesterday' })).toMatchObject({
        status: 400,
        errors: [{ field: ['since'] }],
      });
      expect(await redeliver({ deliveryIds: ['x'] })).toMatchObject({ status: 404 });
      expect(await redeliver()).toMatchObject({ count: 2, skippedCount: 2, warnings: [{ code: 'INVALID' }] });
      await scene.settled('SUCCEEDED', 2);
    });
  });
}
