import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { describe, expect, test } from '@jest/globals';
import express from 'express';
import { expressHandler, fetchHandler, nodeHandler } from '../../src/receiver/index.js';
import { listen } from '../outbound/receiver.js';
import { captureCall, EVENT, message, senderWith, targetFor } from '../outbound/sending.js';

const secret = `whsec_${Buffer.alloc(32, 1).toString('base64')}`;

/** What a fetch-style server does around its handler. */
function serveFetch(handler, before = async (_request) => {}) {
  return async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const body = method === 'GET' ? null : Readable.toWeb(incoming);
    const request = new Request('http://receiver.test/', { method, headers, body, duplex: 'half' });
    await before(request);
    const response = await handler(request);
    outgoing.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  };
}

async function start(mount, options, onWebhook = () => {}) {
  const [webhooks, errors] = [[], []];
  const listener = mount({ onError: (error) => errors.push(error), ...options }, (webhook) => {
    webhooks.push(webhook);
    return onWebhook();
  });
  const { port } = await listen(createServer(listener));
  return { url: `http://127.0.0.1:${port}/`, webhooks, errors };
}

async function post(url, input = { secret }) {
  const { request } = await captureCall(input);
  const { host, connection, 'content-length': length, ...headers } = request.headers;
  const response = await fetch(url, { method: 'POST', headers, body: request.body });
  return { status: response.status, text: await response.text() };
}

const inExpress =
  (...parsers) =>
  (...args) =>
    express().all('/', ...parsers, expressHandler(...args));

describe.each([
  ['node:http', nodeHandler],
  ['Express', inExpress()],
  ['fetch', (...args) => serveFetch(fetchHandler(...args))],
])('the handler for %s', (_name, mount) => {
  test.each(['POST', 'PUT'])('hands over a webhook that came by %s', async (method) => {
    const { url, webhooks } = await start(mount, { secret });
    const outcome = await senderWith().send(await targetFor(url, { secret, method }), message());
    expect(outcome).toMatchObject({ responseStatus: 200 });
    expect(webhooks).toMatchObject([{ id: EVENT.id, payload: { data: { total: 120 } } }]);
  });

  test.each([
    ['NOP pair', { profile: 'ONS', secret: 'shared' }, {}],
    ['challenge', { secret }, { challenge: true }],
  ])("passes the gateway's %s by itself", async (_probe, options, input) => {
    const { url, webhooks } = await start(mount, options);
    expect(await senderWith().verifyEndpoint(await targetFor(url, { ...options, ...input }), 'acme')).toEqual(
      [],
    );
    expect(webhooks).toEqual([]);
  });

  test('answers a wrong signature with 401 and the reason', async () => {
    const { url, webhooks, errors } = await start(mount, { secret });
    expect(await post(url, {})).toEqual({ status: 401, text: expect.stringMatching(/^SIGNATURE_INVALID: /) });
    expect(webhooks).toEqual([]);
    expect(errors).toMatchObject([{ code: 'SIGNATURE_INVALID' }]);
  });

  test('answers 500 when the application fails, and keeps its error private', async () => {
    const failure = new Error('password=hunter2');
    const { url, errors } = await start(mount, { secret }, () => Promise.reject(failure));
    expect(await post(url)).toEqual({ status: 500, text: expect.not.stringContaining('hunter2') });
    expect(errors).toEqual([failure]);
  });

  test('refuses other methods', async () => {
    const response = await fetch((await start(mount, { secret })).url);
    expect([response.status, response.headers.get('allow')]).toEqual([405, 'POST, PUT']);
  });

  test('refuses a body over the limit', async () => {
    const { url } = await start(mount, { secret, maxBodyBytes: 50 });
    expect(await post(url)).toEqual({ status: 413, text: expect.stringContaining('maxBodyBytes') });
  });
});

test('an Ed25519 challenge is answered with the public key alone', async () => {
  const server = createServer();
  const created = await targetFor(`http://127.0.0.1:${(await listen(server)).port}/`, {
    signatureScheme: 'ED25519',
  });
  server.on(
    'request',
    nodeHandler({ publicKey: created.settings.publicKey, subscriptionId: created.id }, () => {}),
  );
  const target = { ...created, settings: { ...created.settings, challenge: true } };
  expect(await senderWith().verifyEndpoint(target, 'acme')).toEqual([]);
});

test.each([
  ['express.json()', inExpress(express.json())],
  ['request.json()', (...args) => serveFetch(fetchHandler(...args), (request) => request.json())],
])('a body that %s has parsed gets 500 and says what to mend', async (_name, mount) => {
  const { url, errors } = await start(mount, { secret });
  expect(await post(url)).toEqual({ status: 500, text: expect.stringContaining('before any body parser') });
  expect(errors).toMatchObject([{ code: 'BODY_ALREADY_PARSED' }]);
});

test.each([
  ['express.raw()', express.raw({ type: '*/*' })],
  [
    'a parser that keeps rawBody',
    express.json({ verify: (request, _response, bytes) => (request.rawBody = bytes) }),
  ],
  ['a parser for another content type', express.urlencoded()],
])('Express works behind %s', async (_name, parser) => {
  const { url, webhooks } = await start(inExpress(parser), { secret });
  expect((await post(url)).status).toBe(200);
  expect(webhooks).toHaveLength(1);
});
