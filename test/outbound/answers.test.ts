import { Readable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import { answerWith, closing, startReceiver } from './receiver.js';
import { captureCall, sendTo } from './sending.js';

test('a success records when it started and what was answered', async () => {
  const receiver = await startReceiver(answerWith(200, 'thanks'));
  expect(await sendTo(`${receiver.url}?a=b c`, {}, { clock: () => 1234 })).toEqual({
    startedAt: 1234,
    durationMs: expect.any(Number),
    succeeded: true,
    responseStatus: 200,
    responseBody: 'thanks',
    error: null,
    retryAfterSeconds: null,
  });
  expect(receiver.only().path).toBe('/hook?a=b%20c');
});

describe('a 200 is one success with a bounded excerpt', () => {
  test.each([
    ['70 KB', 'x'.repeat(70_000), 'x'.repeat(1024)],
    ['the bytes 00 FF', Buffer.from([0x00, 0xff]), '\uFFFD\uFFFD'],
    ['binary that grows as text', Buffer.alloc(2000, 0xff), '\uFFFD'.repeat(341)],
    ['a character across the limit', `${'x'.repeat(1022)}🎉`, 'x'.repeat(1022)],
    ['half a character at the limit', `${'x'.repeat(1023)}🎉`, 'x'.repeat(1023)],
    ['empty', '', null],
  ])('when its body is %s', async (_name, body, responseBody) => {
    const receiver = await startReceiver(answerWith(200, body));
    expect(await sendTo(receiver.url)).toMatchObject({ succeeded: true, responseBody });
    expect(receiver.requests).toHaveLength(1);
  });

  test('when its body is endless', async () => {
    const endless = new Readable({ read: () => endless.push('y'.repeat(1000)) });
    const receiver = await startReceiver((response) => endless.pipe(response));
    const result = await sendTo(receiver.url, { timeoutSeconds: 50 });
    expect(result).toMatchObject({ succeeded: true, responseBody: 'y'.repeat(1024) });
    expect(result.durationMs).toBeLessThan(25_000);
    await closing(receiver.only().socket);
  });

  test('when its body stalls', async () => {
    const receiver = await startReceiver((response) => response.write('partly'));
    expect(await sendTo(receiver.url, { timeoutSeconds: 4 })).toMatchObject({
      succeeded: true,
      responseBody: 'partly',
    });
  });

  test('when its body is cut off', async () => {
    const receiver = await startReceiver((_response, { socket }) =>
      socket.end('HTTP/1.1 200 OK\r\ncontent-length: 99\r\n\r\npartly'),
    );
    expect(await sendTo(receiver.url)).toMatchObject({ succeeded: true, responseBody: 'partly' });
  });
});

test('early hints are not taken for the answer', async () => {
  const receiver = await startReceiver((response) => {
    response.writeEarlyHints({ link: '</a.css>; rel=preload' }, () => response.writeHead(202).end());
  });
  expect(await sendTo(receiver.url)).toMatchObject({ succeeded: true, responseStatus: 202 });
});

test('a redirect is a failure that names the location, without its query', async () => {
  const page = await startReceiver();
  const receiver = await startReceiver(answerWith(302, '', { location: `${page.url}?token=abc` }));
  const result = await sendTo(receiver.url);
  expect(result).toMatchObject({ succeeded: false, responseStatus: 302 });
  expect(result.error).toContain(`pointing to ${page.url}.`);
  expect(page.sockets).toHaveLength(0);
});

test('an error stays within 1,000 characters', async () => {
  const receiver = await startReceiver(answerWith(301, '', { location: `/${'a'.repeat(5000)}` }));
  expect((await sendTo(receiver.url)).error).toHaveLength(1000);
});

test.each([
  ['120', 120],
  ['Mon, 05 Jan 2026 09:32:00 GMT', 120],
  ['Monday, 05-Jan-26 09:32:00 GMT', 120],
  ['Mon Jan  5 09:32:00 2026', 120],
  ['Mon, 05 Jan 2026 09:00:00 GMT', 0],
  ['9999999999', 9_999_999_999],
  ['9'.repeat(400), Number.MAX_SAFE_INTEGER],
  ['soon', null],
  ['-5', null],
  ['1.5', null],
])('Retry-After %# is read as its seconds, or not at all', async (value, seconds) => {
  const receiver = await startReceiver(answerWith(429, '', { 'retry-after': value }));
  const result = await sendTo(receiver.url, {}, { clock: () => Date.parse('2026-01-05T09:30:00Z') });
  expect(result.retryAfterSeconds).toBe(seconds);
});

test('custom headers go out unchanged, and USER-AGENT replaces the default', async () => {
  const headers = [
    { name: 'USER-AGENT', value: 'Acme/2' },
    { name: 'X-Api-Key', value: 'a b=c' },
  ];
  const { rawHeaders } = (await captureCall({ headers })).request;
  expect(rawHeaders.join('\n')).toContain('USER-AGENT\nAcme/2\nX-Api-Key\na b=c');
  expect(rawHeaders).not.toContain('Hookwell');
  expect((await captureCall({})).request.headers['user-agent']).toBe('Hookwell');
});

test('a receiver that echoes the request puts no credential into the attempt', async () => {
  const receiver = await startReceiver((response, { path, headers }) => {
    response.writeHead(302, { location: `/login/${String(headers['x-key'])}${path}` });
    response.end(JSON.stringify({ path, headers, expected: 'MARKER-secret' }));
  });
  const result = await sendTo(`${receiver.url}?key=MARKER-query`, {
    profile: 'PLAIN_HMAC',
    secret: 'MARKER-secret',
    headers: [{ name: 'x-key', value: 'MARKER-"header"' }],
    oauth1: { consumerKey: 'MARKER/consumer', consumerSecret: 'MARKER-consumer-secret' },
  });
  expect(result.responseBody).toContain('[redacted]');
  expect(JSON.stringify(result)).not.toContain('MARKER');
});

test.each([
  ['PHP', String.raw`MARKER\"\/a+b&c=`],
  ['.NET', String.raw`MARKER\u0022/a\u002Bb\u0026c=`],
  ['Gson', String.raw`MARKER\"/a+b\u0026c\u003d`],
  ['Go', String.raw`MARKER\"/a+b\u0026c=`],
])('an echo in the JSON of %s is redacted', async (_library, echo) => {
  const receiver = await startReceiver(answerWith(401, `{"key":"${echo}"}`));
  const result = await sendTo(receiver.url, { headers: [{ name: 'x-key', value: 'MARKER"/a+b&c=' }] });
  expect(result.responseBody).toBe('{"key":"[redacted]"}');
});

test("a signing key that cannot be loaded is the gateway's fault, and no attempt", async () => {
  const receiver = await startReceiver();
  const signingKey = () => Promise.reject(new Error('database down'));
  await expect(sendTo(receiver.url, { profile: 'ORTEC' }, { signingKey })).rejects.toThrow('database down');
  expect(receiver.sockets).toHaveLength(0);
});
