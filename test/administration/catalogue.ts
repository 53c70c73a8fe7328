import { describe, expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { setScene } from '../support/scene.js';

const PAYMENT = {
  type: 'object',
  required: ['amount'],
  additionalProperties: false,
  properties: {
    amount: { type: 'number', multipleOf: 0.01 },
    payer: { anyOf: [{ type: 'string', format: 'email' }, { type: 'integer' }] },
    constructor: { type: 'string' },
  },
};

export function describeCatalogue(gateway: TestGateway) {
  const register = (input: object) => gateway.admin.call('eventTypeSet', { input });

  describe('the catalogue', () => {
    test('shows an integration the types that it is granted, with every digit of an example', async () => {
      const { client } = await setScene(gateway, { eventTypes: ['shift.*'] });
      await register({ name: 'salary.paid' });
      await gateway.admin.request(`mutation {
        eventTypeSet(input: { name: "shift.added", description: "A new shift", group: "Planning", example: { id: 9007199254740993 } }) { userErrors { code } }
      }`);
      const { text } = await client.post({
        query: '{ eventTypes { nodes { name description group example } } }',
      });
      expect(text).toContain(
        '[{"name":"shift.added","description":"A new shift","group":"Planning","example":{"id":9007199254740993}}]',
      );
    });

    test('holds published data to its schema, until the type is deleted', async () => {
      const { tenant } = await setScene(gateway);
      const type = 'payment.made';
      const errorsOf = async (event: object) =>
        (await gateway.admin.call('publish', { events: [{ tenant, type, ...event }] })).userErrors;
      expect(
        (await register({ name: type, schema: PAYMENT, example: { amount: 19.99 } })).userErrors,
      ).toEqual([]);

      expect(await errorsOf({ data: { amount: 0.07, payer: 7 } })).toEqual([]);
      expect(await errorsOf({ entity: { type: 'payment', id: '1', change: 'DELETE' } })).toEqual([]);
      expect(await errorsOf({ type: 'unregistered', data: 'anything' })).toEqual([]);
      const cases: [object, string, RegExp][] = [
        [{ data: {} }, 'data', /the data must have required property 'amount'/],
        [{}, 'data', /the data must be object/],
        [{ data: { amount: 0.001 } }, 'data.amount', /multiple of 0.01/],
        [{ data: { amount: 1, extra: 1 } }, 'data.extra', /"extra" is not allowed/],
        [{ data: { amount: 1, payer: 'nobody' } }, 'data.payer', /anyOf/],
        [{ dataJson: '{"amount": "1"}' }, 'dataJson', /"amount" must be number/],
      ];
      for (const [event, field, message] of cases) {
        expect(await errorsOf(event)).toEqual([
          {
            code: 'INVALID',
            field: ['events', '0', ...field.split('.')],
            message: expect.stringMatching(message),
          },
        ]);
      }

      await register({
        name: type,
        schema: { $schema: 'http://json-schema.org/draft-07/schema#', type: 'string' },
      });
      expect(await errorsOf({ data: 'now text' })).toEqual([]);
      await gateway.admin.must('eventTypeDelete', { name: type });
      expect(await errorsOf({ data: {} })).toEqual([]);
    });

    test.each([
      [{ schema: { type: 'thing' } }, 'schema'],
      [{ schema: 'object' }, 'schema'],
      [{ schema: { $ref: 'other.json' } }, 'schema'],
      [{ schema: { pattern: '(' } }, 'schema'],
      [{ schema: { $ref: '#' }, example: {} }, 'example'],
      [{ schema: { type: 'string' }, example: 1 }, 'example'],
    ])('refuses %j', async (fields, field) => {
      expect((await register({ name: 'refused', ...fields })).userErrors).toMatchObject([
        { code: 'INVALID', field: ['input', field] },
      ]);
    });

    test('warns of a subscription to a type that it lacks, and suggests the nearest', async () => {
      const { client } = await setScene(gateway);
      await register({ name: 'booking.created' });
      const input = { url: (await startReceiver()).url, eventTypes: ['booking.*', 'boking.created'] };
      expect(
        (await client.must('webhookSubscriptionCreate', { input }, 'warnings { field message }')).warnings,
      ).toEqual([
        {
          field: ['input', 'eventTypes', '1'],
          message: expect.stringContaining('Did you mean "booking.created"?'),
        },
      ]);
    });

    test("points a link at the template of the subscription's API version, or else at the gateway", async () => {
      const scene = await setScene(gateway);
      const receiver = await scene.subscribe({ profile: 'ORTEC' });
      const setTemplate = (template: string) =>
        gateway.admin.call('entityTypeSet', {
          input: { name: 'duty', linkTemplates: [{ apiVersion: 'v2', template }] },
        });
      expect((await setTemplate('https://api.example.com/{uuid}')).userErrors).toHaveLength(1);
      await setTemplate('https://api.example.com/v2/{type}/{id}?customer={tenant}');
      const event = { entity: { type: 'duty', id: 'a/1', change: 'UPDATE' } };

      await scene.publish(event);
      await receiver.received(1);
      await scene.client.must('webhookSubscriptionUpdate', { id: receiver.id, input: { apiVersion: 'v2' } });
      await scene.publish(event);
      expect((await receiver.received(2)).map(({ json }) => json.duty._links[0].href)).toEqual([
        `${gateway.url}/api/v1/tenants/${scene.tenant}/entities/duty/a%2F1`,
        `https://api.example.com/v2/duty/a%2F1?customer=${scene.tenant}`,
      ]);
    });
  });
}
