import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import type { movableClock, TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { setScene } from '../support/scene.js';

const addresses = new Map([
  ['xn--bcher-kva.test', '127.0.0.1'],
  ['intranet.test', '127.0.0.2'],
]);

export async function resolve(hostname: string): Promise<string[]> {
  if (addresses.has(hostname)) return [addresses.get(hostname)];
  throw Object.assign(new Error('not found'), { code: 'ENOTFOUND' });
}

/**
 * The gateway allows 127.0.0.1 alone, and what it must refuse leads to a server of the test's own on 127.0.0.2.
 * test/outbound has the guard's verdicts on every other kind of address.
 */
export function destinations(gateway: TestGateway, clock: ReturnType<typeof movableClock>) {
  let connections = 0;
  const forbidden = createServer((socket) => (connections++, socket.destroy()));
  const forbiddenUrl = (host: string) => `https://${host}:${(forbidden.address() as AddressInfo).port}/`;
  beforeAll(() => once(forbidden.listen(0, '127.0.0.2'), 'listening'));
  afterAll(() => void forbidden.close());

  async function save(fields: object) {
    const { client } = await setScene(gateway);
    const input = { url: 'https://receiver.test/', eventTypes: ['*'], sendTest: false, ...fields };
    return client.call('webhookSubscriptionCreate', { input }, 'webhookSubscription { url }');
  }

  test.each(['127.0.0.2', '[::ffff:127.0.0.2]', '2130706434', '0177.0.0.2', '0x7f.2', 'intranet.test'])(
    '%s is refused when it is saved, as a URL and as a token URL',
    async (host) => {
      const url = forbiddenUrl(host);
      const { userErrors } = await save({ url, oauth2: { tokenUrl: url, parameters: {} }, sendTest: true });
      expect(userErrors).toMatchObject([
        { code: 'DESTINATION_NOT_ALLOWED', field: ['input', 'url'] },
        { code: 'DESTINATION_NOT_ALLOWED', field: ['input', 'oauth2', 'tokenUrl'] },
      ]);
      expect(connections).toBe(0);
    },
  );

  test('a name whose answer changes is refused when connecting', async () => {
    const scene = await setScene(gateway);
    addresses.set('moving.test', '127.0.0.1');
    await scene.subscribe({ url: forbiddenUrl('moving.test'), retryDelaysSeconds: [] });
    addresses.set('moving.test', '127.0.0.2');
    await scene.publish({});
    const [{ attempts }] = await scene.settled('FAILED', 1);
    expect(attempts[0].error).toContain('HOOKWELL_ALLOW_DESTINATIONS');
    expect(connections).toBe(0);
  });

  test('a URL with a password is refused with a pointer to headers, and not repeated', async () => {
    const { userErrors } = await save({ url: 'https://user:hunter2@receiver.test/' });
    expect(userErrors[0].message).toContain('"headers"');
    expect(JSON.stringify([userErrors, gateway.logs])).not.toContain('hunter2');
  });

  test('spaces around a URL and HTTPS:// are accepted', async () => {
    const { webhookSubscription } = await save({ url: ' HTTPS://Receiver.test/Hook \n' });
    expect(webhookSubscription.url).toBe('https://receiver.test/Hook');
  });

  test('an international name is called, with the custom USER-AGENT', async () => {
    const scene = await setScene(gateway);
    const receiver = await startReceiver();
    const url = receiver.url.replace('127.0.0.1', 'bücher.test');
    await scene.subscribe({ url, headers: [{ name: 'USER-AGENT', value: 'Shop' }] });
    await scene.publish({});
    const [{ headers }] = await receiver.received(1);
    expect(headers).toMatchObject({ host: new URL(url).host, 'user-agent': 'Shop' });
  });

  test.each([
    ['Host', 'other.test', 'name'],
    ['Webhook-Signature', 'v1,x', 'name'],
    ['X-Note', 'one\r\nX-Other: two', 'value'],
  ])('the header %s: %j is refused', async (name, value, part) => {
    const { userErrors } = await save({ headers: [{ name, value }] });
    expect(userErrors).toMatchObject([{ code: 'INVALID', field: ['input', 'headers', '0', part] }]);
  });

  test('a retry ten minutes later has the same id and body, and a fresh timestamp and signature', async () => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe({ retryDelaysSeconds: [600] }, 503);
    await scene.publish({});
    await scene.settled('RETRYING', 1);
    clock.advance(660_000);
    const [first, retry] = await receiver.received(2);

    const sentAt = ({ headers }) => new Date(Number(headers['webhook-timestamp']) * 1000);
    expect(sentAt(retry).getTime() - sentAt(first).getTime()).toBeGreaterThanOrEqual(600_000);
    expect(retry.text).toBe(first.text);
    expect(retry.headers['webhook-signature']).toBe(
      new Webhook(receiver.secret).sign(first.headers['webhook-id'], sentAt(retry), retry.text),
    );
  });
}
