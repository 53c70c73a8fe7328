import { expect, test } from '@jest/globals';
import { ask, rootField } from '../access/ask.js';
import { schema } from '../support/client.js';
import type { GatewayProcess } from '../support/gateway-process.js';
import { startReceiver } from '../support/receiver.js';
import { setScene, times } from '../support/scene.js';
import { MIB, nested, PUBLISH, refusalOf } from './refusal.js';

const text = (length: number) => 'x'.repeat(length);
const entity = (fields: object) => ({ entity: { type: 'a', id: '1', change: 'UPDATE', ...fields } });

export function values(gateway: GatewayProcess) {
  /** `attempt` is served at the limit, and one above it is refused in words that state the limit. */
  async function expectLimit(
    limit: number,
    attempt: (size: number) => Promise<{ status: number; text: string }>,
  ) {
    expect(refusalOf(await attempt(limit + 1))).toMatch(new RegExp(`^200 TOO_LARGE .*\\b${limit}\\b`));
    expect(refusalOf(await attempt(limit))).toBe('served');
  }

  test.each<[string, number, (size: number) => object | object[]]>([
    ['the bytes of data', MIB, (size) => ({ data: `é${text(size - 4)}` })],
    ['the bytes of dataJson', MIB, (size) => ({ dataJson: '1'.padEnd(size) })],
    ['data with previousAttributes', MIB, (size) => ({ data: 1, previousAttributes: { a: text(size - 9) } })],
    ['the events of a batch', 1000, (size) => times(size, () => ({}))],
    ['the levels of data', 64, (size) => ({ data: JSON.parse(nested(size)) })],
    ['the levels of dataJson', 64, (size) => ({ dataJson: nested(size) })],
    [
      'the levels of previousAttributes',
      64,
      (size) => ({ previousAttributes: { a: JSON.parse(nested(size - 1)) } }),
    ],
    ['an event type', 128, (size) => ({ type: text(size) })],
    ['an entity type', 128, (size) => entity({ type: text(size) })],
    ["an entity's id", 255, (size) => entity({ id: '€'.repeat(size) })],
    ['an idempotency key', 255, (size) => ({ idempotencyKey: '€'.repeat(size) })],
  ])('in a publish: %s, up to %d', async (_name, limit, fieldsOf) => {
    const { tenant } = await setScene(gateway);
    await expectLimit(limit, (size) => {
      const events = [fieldsOf(size)].flat().map((fields) => ({ tenant, type: 'a', ...fields }));
      return gateway.admin.post({ query: PUBLISH, variables: { events } });
    });
  });

  test.each<[string, number, (size: number, url: string) => object]>([
    ['the URL', 2048, (size, url) => ({ url: url.padEnd(size, 'x') })],
    ['the name', 255, (size) => ({ name: text(size) })],
    ['the description', 2000, (size) => ({ description: text(size) })],
    ['patterns', 500, (size) => ({ eventTypes: times(size, (n) => `a${n}`) })],
    ['retries', 100, (size) => ({ retryDelaysSeconds: times(size, () => 1) })],
    ['headers', 10, (size) => ({ headers: times(size, (n) => ({ name: `x-${n}`, value: 'a' })) })],
    ["a header's value", 8192, (size) => ({ headers: [{ name: 'x-a', value: text(size) }] })],
  ])('in a subscription: %s, up to %d', async (_name, limit, fieldsOf) => {
    const { client } = await setScene(gateway);
    const { url } = await startReceiver();
    const query = `mutation ($input: WebhookSubscriptionCreateInput!) {
      webhookSubscriptionCreate(input: $input) { userErrors { code message } }
    }`;
    await expectLimit(limit, (size) => {
      const input = { url, eventTypes: ['*'], sendTest: false, ...fieldsOf(size, url) };
      return client.post({ query, variables: { input } });
    });
  });

  test("a tenant's code, up to 128", () =>
    expectLimit(128, (size) => ask(gateway.admin, 'tenantCreate', { input: { code: text(size) } })));

  test('every page, from 1 to 1000', async () => {
    const { tenant, integrationId } = await setScene(gateway);
    const known = { tenant, integrationId, type: 'a', bucketCount: 1, buckets: [0] };
    const paged = Object.keys(schema.getQueryType()!.getFields()).filter((name) =>
      rootField(name).field.args.some((arg) => arg.name === 'first'),
    );
    expect(paged).toContain('deliveries');
    for (const name of paged) {
      const page = (first: number) => gateway.admin.call(name, { ...known, first }, '__typename');
      await page(1000);
      for (const first of [0, 1001]) await expect(page(first)).rejects.toThrow('from 1 to 1000');
    }
  });
}
