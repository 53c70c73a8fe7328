import { expect, test } from '@jest/globals';
import { refusals } from '../core/refusals.js';
import type { GatewayProcess } from '../support/gateway-process.js';
import { startReceiver } from '../support/receiver.js';
import { setScene, times } from '../support/scene.js';
import { eventually } from '../support/wait.js';
import { refusalOf } from './refusal.js';

export const RATE_LIMIT = 10;
export const MAX_SUBSCRIPTIONS = 3;

const VIEWER = { query: '{ viewer { kind } }' };

export function quotas(gateway: GatewayProcess) {
  test('gets no more subscriptions than the limit, even by asking at once; deleting one makes room', async () => {
    const { client } = await setScene(gateway);
    const input = { url: (await startReceiver()).url, eventTypes: ['*'], sendTest: false };
    const create = () => client.call('webhookSubscriptionCreate', { input }, 'webhookSubscription { id }');

    const answers = await Promise.all(times(MAX_SUBSCRIPTIONS + 5, create));
    expect(answers.flatMap(refusals)).toEqual(times(5, () => 'TOO_LARGE input'));
    expect((await create()).userErrors[0].message).toContain('HOOKWELL_MAX_SUBSCRIPTIONS');
    await client.must(
      'webhookSubscriptionDelete',
      answers.find((each) => each.webhookSubscription).webhookSubscription,
    );
    expect(refusals(await create())).toEqual([]);
  });

  test('cannot fill the memory with large subscriptions, by creating, deleting or changing them', async () => {
    const { admin } = gateway;
    const { integrationId, subscribe } = await setScene(gateway);
    const { id, url } = await subscribe();
    const headers = times(10, (n) => ({ name: `x-${n}`, value: 'x'.repeat(8192) }));
    const input = { integrationId, url, eventTypes: ['*'], sendTest: false, headers };
    // Encrypted, each takes a little over 100 KiB, and the limit here is 1 MiB.
    for (let round = 0; round < 9; round++) {
      const created = await admin.must('webhookSubscriptionCreate', { input }, 'webhookSubscription { id }');
      await admin.must('webhookSubscriptionDelete', created.webhookSubscription);
    }

    const tooLarge = {
      userErrors: [{ code: 'TOO_LARGE', message: expect.stringContaining('1 MiB together') }],
    };
    expect(await admin.call('webhookSubscriptionCreate', { input })).toMatchObject(tooLarge);
    expect(await admin.call('webhookSubscriptionUpdate', { id, input: { headers } })).toMatchObject(tooLarge);
    await admin.must('webhookSubscriptionUpdate', { id, input: { name: 'Still small' } });
  });

  test("is held to its key's rate, with Retry-After, and no other key is", async () => {
    const [{ client }, other] = [await setScene(gateway), await setScene(gateway)];
    const startedAt = performance.now();
    const answers = await Promise.all(times(20 * RATE_LIMIT, () => client.post(VIEWER)));
    const seconds = (performance.now() - startedAt) / 1000;

    const refused = answers.filter(({ status }) => status !== 200);
    expect(answers.length - refused.length).toBeGreaterThanOrEqual(2 * RATE_LIMIT);
    expect(answers.length - refused.length).toBeLessThanOrEqual((2 + seconds) * RATE_LIMIT);
    expect(new Set(refused.map((each) => `${refusalOf(each)} ${each.headers.get('retry-after')}`))).toEqual(
      new Set([`429 RATE_LIMITED This key may make ${RATE_LIMIT} requests a second. Try again in 1 s. 1`]),
    );
    const others = [other.client.post(VIEWER), ...times(4 * RATE_LIMIT, () => gateway.admin.post(VIEWER))];
    expect(new Set((await Promise.all(others)).map(refusalOf))).toEqual(new Set(['served']));
    await eventually(() => client.request(VIEWER.query));
  });

  test('is held to the rate on REST routes too, where all its portal links count as one key', async () => {
    const { client } = await setScene(gateway);
    const links = await Promise.all(times(10, () => client.must('portalLinkCreate', { input: {} }, 'token')));
    const answers = await Promise.all(
      times(20 * RATE_LIMIT, async (index) => {
        const headers = { authorization: `Bearer ${links[index % links.length].token}` };
        const response = await fetch(`${gateway.url}/webhooks`, { headers });
        const { code } = (await response.json()) as { code?: string };
        return [response.status, code, response.headers.get('retry-after')];
      }),
    );
    expect(answers).toContainEqual([429, 'RATE_LIMITED', '1']);
  });
}
