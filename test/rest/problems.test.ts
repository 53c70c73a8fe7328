import { describe, expect, test } from '@jest/globals';
import { useGateway } from '../support/gateway.js';
import { invoiceEvent, setScene, times } from '../support/scene.js';
import { restClient } from './rest-client.js';

describe('a wrong request', () => {
  const gateway = useGateway('embedded');

  test.each<[string, string, unknown, number, RegExp]>([
    ['POST', '/webhooks', undefined, 400, /JSON object/],
    ['POST', '/webhooks', [], 400, /JSON object/],
    ['POST', '/webhooks', '{"url": ', 400, /not JSON/],
    ['POST', '/webhooks', {}, 400, /^url: This is required/],
    [
      'PUT',
      '/webhooks/redeliver',
      { tennant: 'a' },
      400,
      /"tennant" is not known here. Did you mean "tenant"/,
    ],
    ['PUT', '/webhooks/redeliver', 'null', 400, /JSON object/],
    ['GET', '/webhooks?first=many', undefined, 400, /^first: Give a whole number/],
    ['GET', '/webhooks?first=1001', undefined, 400, /^first: .*1000/],
    ['GET', '/webhooks?first=1&first=2', undefined, 400, /given twice/],
    ['GET', '/webhooks?after=x', undefined, 400, /not a cursor/],
    ['GET', '/webhooks/unknown', undefined, 404, /no such subscription/],
    ['GET', '/resync', undefined, 400, /^tenant: This is required/],
    ['GET', '/resync?tenant=other', undefined, 403, /no grant/],
    ['PATCH', '/webhooks/unknown', {}, 405, /only GET, HEAD, PUT, DELETE/],
    ['GET', '/webhooks/redeliver', undefined, 405, /only PUT/],
  ])('%s %s with %j is a problem of status %i', async (method, path, body, status, detail) => {
    const answer = await restClient((await setScene(gateway)).client)(method, path, body);
    expect([answer.status, answer.headers.get('content-type')]).toEqual([status, 'application/problem+json']);
    expect(answer.json).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });

  test('a body that is too large, or not declared as JSON, is refused', async () => {
    const rest = restClient((await setScene(gateway)).client);
    expect((await rest('POST', '/webhooks', { name: 'x'.repeat(2 ** 20) })).status).toBe(413);
    expect((await rest('POST', '/webhooks', {}, { 'content-type': 'text/plain' })).status).toBe(415);
  });

  test('no error repeats a value, and their number is bounded', async () => {
    const rest = restClient((await setScene(gateway)).client);
    const { text, json } = await rest('POST', '/webhooks', {
      profile: 'hunter2',
      headers: times(500, () => 'hunter2'),
    });
    expect(text).not.toContain('hunter2');
    expect(json.errors).toHaveLength(20);
  });

  test('only the key set needs no key, and a read-only link changes nothing', async () => {
    const scene = await setScene(gateway);
    const { id } = await scene.subscribe();
    const anyone = restClient(gateway.as(null));
    expect((await anyone('GET', '/webhook-keys?fresh=1')).status).toBe(200);
    expect((await anyone('GET', '/webhooks')).headers.get('www-authenticate')).toBe('Bearer');

    const { token } = await scene.client.must('portalLinkCreate', { input: { readOnly: true } }, 'token');
    const viewer = restClient(gateway.as(token));
    expect((await viewer('DELETE', `/webhooks/${id}`)).status).toBe(403);
    expect((await viewer('HEAD', `/webhooks/${id}`)).status).toBe(200);
  });
});

describe('the rate limit', () => {
  const gateway = useGateway('embedded', { env: { HOOKWELL_RATE_LIMIT: '2' } });

  test('refuses requests, but only slows a stream down', async () => {
    const scene = await setScene(gateway);
    const rest = restClient(scene.client);
    await scene.publish(...times(6, (index) => invoiceEvent(index)));
    expect((await rest('GET', `/resync?tenant=${scene.tenant}&pageSize=1`)).lines.slice(-2)).toMatchObject([
      { id: '5' },
      { hasMore: false },
    ]);
    const answers = await Promise.all(times(20, () => rest('GET', '/webhooks')));
    expect(answers.find(({ status }) => status === 429)?.headers.get('retry-after')).toBe('1');
  });
});
