import { expect, test } from '@jest/globals';
import { SECOND } from '../../src/model/clock.js';
import { DestinationGuard } from '../../src/outbound/destination-guard.js';
import { answerWith, type Respond, startReceiver } from './receiver.js';
import { message, senderWith, sendTo, targetFor } from './sending.js';

const parameters = { grant_type: 'client_credentials', client_secret: 'MARKER &=é' };

function issuing(fields: object = { expires_in: 600 }): Respond {
  return (response, _request, index) =>
    response.end(JSON.stringify({ access_token: `MARKER-${index}`, ...fields }));
}

async function setUp(issue: Respond, respond?: Respond, timeoutSeconds = 15) {
  const [tokens, receiver] = [await startReceiver(issue), await startReceiver(respond)];
  const time = { now: Date.now() };
  const sender = senderWith({ clock: () => time.now });
  const target = await targetFor(receiver.url, {
    oauth2: { tokenUrl: tokens.url, parameters },
    timeoutSeconds,
  });
  const send = () => sender.send(target, message());
  const bearers = () => receiver.requests.map(({ headers }) => headers.authorization);
  return { tokens, receiver, time, send, bearers };
}

test('concurrent calls share one token, fetched with a form', async () => {
  const { tokens, send, bearers } = await setUp(issuing());
  await Promise.all(Array.from({ length: 20 }, send));
  expect(tokens.only().headers['content-type']).toBe('application/x-www-form-urlencoded');
  expect(Object.fromEntries(new URLSearchParams(tokens.only().text))).toEqual(parameters);
  expect(bearers()).toEqual(Array(20).fill('Bearer MARKER-0'));
});

test.each([
  [{ expires_in: 600 }, 570],
  [{ expires_in: '600' }, 570],
  [{ expires_in: 10 }, 5],
  [{}, 3570],
])('a token with %j is renewed after %d seconds', async (fields, seconds) => {
  const { time, send, bearers } = await setUp(issuing(fields));
  for (const step of [0, seconds - 1, 1]) {
    time.now += step * SECOND;
    await send();
  }
  expect(bearers()).toEqual(['Bearer MARKER-0', 'Bearer MARKER-0', 'Bearer MARKER-1']);
});

test('a revoked token is renewed once for all the calls that met a 401', async () => {
  const { tokens, send } = await setUp(issuing(), (response, { headers }) => {
    response.writeHead(headers.authorization === 'Bearer MARKER-0' ? 401 : 200).end();
  });
  const results = await Promise.all(Array.from({ length: 10 }, send));
  expect(results.map(({ responseStatus }) => responseStatus)).toEqual(Array(10).fill(200));
  expect(tokens.requests).toHaveLength(2);
});

test('a second 401 is the result, without the token that it echoes', async () => {
  const { send, bearers } = await setUp(issuing(), (response, { headers }) =>
    response.writeHead(401).end(headers.authorization),
  );
  expect(await send()).toMatchObject({
    succeeded: false,
    responseStatus: 401,
    responseBody: 'Bearer [redacted]',
  });
  expect(bearers()).toEqual(['Bearer MARKER-0', 'Bearer MARKER-1']);
});

test.each<[string, Respond, RegExp]>([
  [
    'refuses the client',
    answerWith(400, '{"error":"invalid_client","error_description":"MARKER"}'),
    /400.*invalid_client/,
  ],
  ['is gone', answerWith(410, 'MARKER', { 'retry-after': '5' }), /answered 410/],
  ['redirects', answerWith(302, '', { location: '/login' }), /Redirects are not followed/],
  ['answers with a page', answerWith(200, '<html>MARKER'), /access_token/],
  [
    'issues a token with a line break',
    answerWith(200, '{"access_token":"MARKER\\r\\nx: y"}'),
    /access_token/,
  ],
  ['hangs up', (_response, { socket }) => socket.destroy(), /closed the connection/],
  ['stays silent', () => undefined, /Timed out/],
])('a token endpoint that %s fails the attempt with the cause', async (name, issue, cause) => {
  const { receiver, send } = await setUp(issue, undefined, name === 'stays silent' ? 1 : 30);
  const result = await send();
  expect(result).toMatchObject({ succeeded: false, responseStatus: null, retryAfterSeconds: null });
  expect(result.error).toMatch(/^No OAuth 2\.0 token/);
  expect(result.error).toMatch(cause);
  expect(JSON.stringify(result)).not.toContain('MARKER');
  expect(receiver.sockets).toHaveLength(0);
});

test('a failed token request is made again for the next attempt', async () => {
  const { send } = await setUp((response, request, index) =>
    (index === 0 ? answerWith(503) : issuing())(response, request, index),
  );
  expect([(await send()).succeeded, (await send()).succeeded]).toEqual([false, true]);
});

test('the token URL passes the guard when connecting', async () => {
  const tokens = await startReceiver(issuing());
  const result = await sendTo(
    tokens.url,
    { oauth2: { tokenUrl: tokens.url, parameters } },
    { guard: new DestinationGuard([]) },
  );
  expect(result.error).toMatch(/^No OAuth 2\.0 token.*is not allowed/);
  expect(tokens.sockets).toHaveLength(0);
});
