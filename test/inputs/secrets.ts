import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { setScene } from '../support/scene.js';
import { dump } from './dump.js';

/** Also base64, so that it can be a secret. */
const SECRET = 'MarkerInSecret00'.repeat(2);
const IN_QUERY = 'MarkerInQuery000';

export function secrets(gateway: TestGateway) {
  let echoed = '';
  const echo = createServer(async (request, response) => {
    const { url, headers } = request;
    const text = JSON.stringify([url, headers.authorization, (await request.toArray()).join('')]);
    echoed += text;
    response.writeHead(302, { location: url }).end(text);
  });
  beforeAll(() => once(echo.listen(0, '127.0.0.1'), 'listening'));
  afterAll(() => echo.close().closeAllConnections());

  test('is in no log, attempt, metric or dump, although the receivers echo it', async () => {
    const scene = await setScene(gateway, { stage: 'STAGING' });
    const url = `http://127.0.0.1:${(echo.address() as AddressInfo).port}/?token=${IN_QUERY}`;
    const credentials = [
      { secret: `whsec_${SECRET}`, headers: [{ name: 'Authorization', value: `Bearer ${SECRET}` }] },
      { oauth1: { consumerKey: SECRET, consumerSecret: SECRET, accessToken: SECRET, tokenSecret: SECRET } },
      { oauth2: { tokenUrl: url, parameters: { client_secret: SECRET } } },
    ];
    const subscriptions = [];
    for (const fields of credentials) {
      const { id } = await scene.subscribe({ url, retryDelaysSeconds: [], ...fields });
      subscriptions.push({ webhookSubscriptionId: id, url, ...fields });
    }
    await scene.client.must('promotionRequest', { input: { subscriptions } });
    await scene.publish({});
    const deliveries = await scene.settled('FAILED', 3);
    expect(echoed).toContain(SECRET);

    const headers = { authorization: `Bearer ${gateway.admin.key}` };
    const visible = JSON.stringify([
      deliveries,
      await scene.client.call('deliveries', {}, 'nodes { request { url headers { value } } }'),
      await gateway.admin.call('auditLog', {}, 'nodes { subject detail }'),
      await (await fetch(`${gateway.url}/metrics`, { headers })).text(),
      gateway.logs,
    ]);
    expect(visible).toContain('[redacted]');
    expect(visible).not.toContain('Marker');

    const stored = await dump(gateway.backend);
    expect(stored).toContain(scene.integrationId);
    const hidden = [SECRET.slice(0, 16), scene.apiKey, gateway.admin.key];
    expect(hidden.filter((text) => stored.includes(text))).toEqual([]);
  });

  const create = (input: string, declared = '') =>
    `mutation ${declared} { webhookSubscriptionCreate(input: ${input}) { userErrors { field message } } }`;
  const literal = (fields: string) => ({ query: create(`{url: "", eventTypes: "*", ${fields}}`) });
  const variable = (input: unknown) => ({
    query: create('$input', '($input: WebhookSubscriptionCreateInput!)'),
    variables: { input },
  });
  const beside = (fields: object) => variable({ url: '', eventTypes: ['*'], secret: SECRET, ...fields });

  test.each<[string, object | string, RegExp]>([
    ['an unknown field', beside({ colour: 1 }), /"colour" is not defined/],
    ['a missing field', variable({ secret: SECRET }), /"url" of required type/],
    ['a list for a string', beside({ secret: [SECRET] }), /at "input.secret".*String cannot/],
    ['a string for an object', beside({ oauth2: SECRET }), /to be an object/],
    ['a map for a list', beside({ headers: { Authorization: SECRET } }), /"name" of required type/],
    ['a string for a number', beside({ timeoutSeconds: SECRET }), /Int cannot/],
    ["GraphQL's own words", beside({ name: `; Expected ${SECRET}`, colour: 1 }), /"colour"/],
    ['a literal list for a string', literal(`secret: ["${SECRET}"]`), /String cannot/],
    ['a literal string for an object', literal(`oauth2: "${SECRET}"`), /OAuth2Input/],
    ['a literal without quotes', literal(`secret: ${SECRET}`), /String cannot/],
    ['a literal without a colon', literal(`secret "${SECRET}"`), /Syntax Error/],
    ['a literal without a colon or quotes', literal(`secret ${SECRET}`), /Syntax Error/],
    ['a block string out of place', literal(`"""${SECRET}\n"""`), /Syntax Error/],
    [
      'a null variable beside it',
      {
        query: create(`{url: $url, eventTypes: "*", secret: "${SECRET}"}`, '($url: String = "")'),
        variables: { url: null },
      },
      /null where a value is required/,
    ],
    ['a body that is not JSON', `{"variables": {"secret": ${SECRET}}}`, /not JSON/],
    ['variables as a string', { query: '{ __typename }', variables: `{"a": "${SECRET}"}` }, /variables/],
    ['a secret that is unusable', beside({ secret: `${SECRET}!` }), /cannot sign/],
    ['a header line for a name', beside({ headers: [{ name: `A: ${SECRET}`, value: '' }] }), /header name/],
    ['a bad header value', beside({ headers: [{ name: 'A', value: `${SECRET}\n` }] }), /line break/],
    ['a bad parameter', beside({ oauth2: { tokenUrl: '', parameters: { a: [SECRET] } } }), /form field/],
    ['a refused URL', beside({ url: `http://unknown.test/?${IN_QUERY}` }), /Plain HTTP/],
    ['a bad key', beside({ tls: { clientCertificate: SECRET, clientKey: SECRET } }), /certificate/],
  ])('is not in the error for %s', async (_name, body, cause) => {
    const { client } = await setScene(gateway);
    const { text, errors, data } = await client.post(body);
    const messages = (errors ?? data.webhookSubscriptionCreate.userErrors).map(({ message }) => message);
    expect(messages.join()).toMatch(cause);
    expect(text + JSON.stringify(gateway.logs)).not.toContain('Marker');
  });
}
