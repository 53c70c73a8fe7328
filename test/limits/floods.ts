import { once } from 'node:events';
import { request } from 'node:http';
import { expect, test } from '@jest/globals';
import type { GatewayProcess } from '../support/gateway-process.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { MIB, PUBLISH, refusalOf } from './refusal.js';

/** Every request here is within the limit on its size: it is their number that must not fill the memory. */
export function floods(gateway: GatewayProcess) {
  test('of the densest JSON are each answered', async () => {
    const { tenant } = await setScene(gateway);
    // Parsed, these 1.5 MB take over 30 MB.
    const event = `{"tenant": "${tenant}", "type": "a", "data": [${'{},'.repeat(490_000)}1]}`;
    const body = `{"query": ${JSON.stringify(PUBLISH)}, "variables": {"events": [${event}]}}`;
    for (const answer of await Promise.all(times(20, () => gateway.admin.post(body))))
      expect(refusalOf(answer)).toMatch(/^200 TOO_LARGE/);
  });

  test('beyond what the gateway holds are told to come back, and small ones are served meanwhile', async () => {
    const body = Buffer.from('{"query": "{ __typename }"}'.padEnd(10 * MIB));
    const headers = { authorization: `Bearer ${gateway.admin.key}`, 'content-type': 'application/json' };
    // They stop one byte short, so all of them are under way until the first is refused.
    const unfinished = times(30, () =>
      request(`${gateway.url}/graphql`, {
        method: 'POST',
        headers: { ...headers, 'content-length': body.length },
      }),
    );
    const answers = unfinished.map(async (outgoing) => {
      outgoing.write(body.subarray(0, -1));
      const [response] = await once(outgoing, 'response');
      const refusal = refusalOf({ status: response.statusCode, text: (await response.toArray()).join('') });
      return [refusal, response.headers['retry-after']];
    });

    expect(await Promise.race(answers)).toEqual([
      expect.stringMatching(/^503 UNAVAILABLE .*too many large/),
      '1',
    ]);
    expect(await (await setScene(gateway)).publish({})).toHaveLength(1);
    for (const outgoing of unfinished) outgoing.end(' ');
    const served = (await Promise.all(answers)).filter(([refusal]) => refusal === 'served');
    expect(served.length).toBeGreaterThanOrEqual(20);
    expect(refusalOf(await gateway.admin.post(body.toString()))).toBe('served');
  });

  test('for large answers take turns, and those beyond 32 MiB are refused', async () => {
    const scene = await setScene(gateway);
    const receivers = [await scene.subscribe(), await scene.subscribe()];
    for (const id of times(18, String)) await scene.publish(invoiceEvent(id, 'CREATE', 'x'.repeat(MIB - 2)));
    await Promise.all(receivers.map(({ received }) => received(18)));
    const page = (first: number) => `{ deliveries(first: ${first}) { nodes { event { dataJson } } } }`;
    expect(refusalOf(await scene.client.post({ query: page(36) }))).toMatch(
      /^200 BAD_USER_INPUT .*too large/,
    );

    // Each reads 15 MiB, and returns only its ids.
    const query = '{ deliveries(first: 30) { nodes { event { id } } } }';
    for (const { deliveries } of await Promise.all(times(36, () => gateway.admin.request(query))))
      expect(deliveries.nodes).toHaveLength(30);
  });
}
