import { once } from 'node:events';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Client } from 'undici';
import { servePlayground } from '../../src/api/playground/serve-playground.js';

const LEFT_TO_THE_API = 418;
const browser = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };

const server = createServer(async (request, response) => {
  if (!(await servePlayground(request, response))) response.writeHead(LEFT_TO_THE_API).end();
});
let client;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  client = new Client(`http://127.0.0.1:${server.address().port}`);
});

afterAll(async () => {
  await client.close();
  server.close();
});

/** Unlike fetch, sends the path as written and leaves the body encoded. */
async function call(method, path, headers = {}) {
  const answer = await client.request({ method, path, headers });
  return { ...answer, body: Buffer.from(await answer.body.arrayBuffer()) };
}

test('a browser gets the page, which may load only from the gateway', async () => {
  const page = await call('GET', '/graphql', browser);
  expect(page.headers['content-type']).toBe('text/html; charset=utf-8');
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(page.headers.vary).toContain('accept');

  const links = [...page.body.toString().matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(([, to]) => to);
  expect(links).toEqual(['playground/main.css', 'playground/main.js']);
});

test.each([
  ['main.css', 'text/css'],
  ['main.js', 'text/javascript'],
  ['editor.worker.js', 'text/javascript'],
  ['json.worker.js', 'text/javascript'],
  ['graphql.worker.js', 'text/javascript'],
])('%s is served from the package', async (name, type) => {
  const asset = await call('GET', `/playground/${name}`);
  expect(asset.statusCode).toBe(200);
  expect(asset.headers['content-type']).toContain(type);
});

test.each([
  ['POST', '/graphql', browser],
  ['GET', '/graphql', { accept: '*/*' }],
  ['GET', '/graphql?query=%7B__typename%7D', browser],
  ['GET', '/healthz', browser],
  ['POST', '/playground/main.js', {}],
  ['GET', '/playground/', {}],
  ['GET', '/playground/missing.js', {}],
  ['GET', '/playground/../../package.json', {}],
  ['GET', '/playground/%2e%2e%2f%2e%2e%2fpackage.json', {}],
  ['GET', '/playground/%', {}],
])('%s %s is left to the API', async (method, path, headers) => {
  expect((await call(method, path, headers)).statusCode).toBe(LEFT_TO_THE_API);
});

test('an asset is compressed only for a client that accepts it', async () => {
  const plain = await call('GET', '/playground/json.worker.js', { 'accept-encoding': 'gzip;q=0' });
  const gzipped = await call('GET', '/playground/json.worker.js', { 'accept-encoding': 'br, gzip' });
  expect(plain.headers['content-encoding']).toBeUndefined();
  expect(gzipped.headers['content-encoding']).toBe('gzip');
  expect(gunzipSync(gzipped.body).equals(plain.body)).toBe(true);
});

test('an unchanged asset is not sent again', async () => {
  const { headers } = await call('HEAD', '/playground/main.css');
  expect((await call('GET', '/playground/main.css', { 'if-none-match': headers.etag })).statusCode).toBe(304);
  expect((await call('GET', '/playground/main.css', { 'if-none-match': 'W/"older"' })).statusCode).toBe(200);
});
