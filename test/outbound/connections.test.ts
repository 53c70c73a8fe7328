import type { ServerResponse } from 'node:http';
import { createServer } from 'node:net';
import { describe, expect, test } from '@jest/globals';
import { ConnectionPool } from '../../src/outbound/connection-pool.js';
import { DestinationGuard } from '../../src/outbound/destination-guard.js';
import { exchange } from '../../src/outbound/exchange.js';
import { routeTo } from '../../src/outbound/route.js';
import type { SendResult } from '../../src/outbound/sender.js';
import { closing, listen, type Respond, startReceiver } from './receiver.js';
import { loopbackGuard, message, senderWith, sendTo, targetFor } from './sending.js';

describe("a call ends at the subscription's timeout", () => {
  function expectTimeout(result: SendResult, cause: RegExp, timeoutSeconds = 1): void {
    expect(result).toMatchObject({
      succeeded: false,
      responseStatus: null,
      error: expect.stringMatching(cause),
    });
    expect(result.durationMs).toBeGreaterThan(timeoutSeconds * 1000 - 500);
    expect(result.durationMs).toBeLessThan(timeoutSeconds * 1000 + 4000);
  }

  test('when no answer comes', async () => {
    const receiver = await startReceiver(() => undefined);
    expectTimeout(await sendTo(receiver.url, { timeoutSeconds: 3 }), /Timed out waiting/, 3);
    await closing(receiver.only().socket);
  });

  test('when headers trickle in', async () => {
    const receiver = await startReceiver((_response, { socket }) => {
      socket.write('HTTP/1.1 200 OK\r\nx-slow: ');
      const trickle = setInterval(() => socket.write('a'), 100);
      socket.on('close', () => clearInterval(trickle));
    });
    expectTimeout(await sendTo(receiver.url, { timeoutSeconds: 3 }), /Timed out waiting/, 3);
    await closing(receiver.only().socket);
  });

  test('when the TLS handshake stalls, and leaves no socket behind', async () => {
    const { port, sockets } = await listen(createServer((socket) => socket.resume()));
    expectTimeout(await sendTo(`https://127.0.0.1:${port}/`, { timeoutSeconds: 1 }), /Timed out connecting/);
    await closing(sockets[0]);
  });

  test('when DNS does not answer', async () => {
    const guard = new DestinationGuard([], () => new Promise(() => undefined));
    expectTimeout(
      await sendTo('https://slow.test/', { timeoutSeconds: 1 }, { guard }),
      /Timed out connecting/,
    );
  });
});

describe('a kept-alive socket', () => {
  async function sendTwice(respondLater: Respond) {
    const receiver = await startReceiver((response, request, index) =>
      index === 0 ? response.end() : respondLater(response, request, index),
    );
    const [sender, target] = [senderWith(), await targetFor(receiver.url)];
    await sender.send(target, message());
    return { receiver, sender, result: await sender.send(target, message()) };
  }

  test('carries the next call, and closes with the sender', async () => {
    const { receiver, sender } = await sendTwice((response) => response.end());
    expect([receiver.requests.length, receiver.sockets.length]).toEqual([2, 1]);
    await sender.close();
    await closing(receiver.sockets[0]);
  });

  test.each(['destroy', 'resetAndDestroy'] as const)(
    'that the receiver ends with %s is replaced within the attempt',
    async (end) => {
      const { receiver, result } = await sendTwice((response, { socket }, index) =>
        index === 1 ? socket[end]() : response.end(),
      );
      expect(result.succeeded).toBe(true);
      expect(receiver.sockets).toHaveLength(2);
    },
  );

  test('is replaced only once', async () => {
    const { receiver, result } = await sendTwice((_response, { socket }) => socket.destroy());
    expect(result.error).toMatch(/closed the connection without answering/);
    expect(receiver.requests).toHaveLength(3);
  });

  test('is not replaced once the receiver has begun to answer', async () => {
    const { receiver, result } = await sendTwice((_response, { socket }) => socket.end('HTTP/1.1 200 O'));
    expect(result.succeeded).toBe(false);
    expect(receiver.requests).toHaveLength(2);
  });
});

test('a new socket that closes is a failure, and is not tried again', async () => {
  const receiver = await startReceiver((_response, { socket }) => socket.destroy());
  expect((await sendTo(receiver.url)).error).toMatch(/closed the connection without answering/);
  expect(receiver.requests).toHaveLength(1);
});

test('a receiver that closes after every answer gets each call once', async () => {
  const receiver = await startReceiver((response) => response.setHeader('connection', 'close').end());
  const [sender, target] = [senderWith(), await targetFor(receiver.url)];
  for (let call = 0; call < 20; call++) expect((await sender.send(target, message())).error).toBeNull();
  expect(receiver.requests).toHaveLength(20);
});

test('calls to one origin do not wait for each other', async () => {
  const held: ServerResponse[] = [];
  const receiver = await startReceiver((response) => {
    if (held.push(response) === 100) for (const waiting of held) waiting.end();
  });
  const [sender, target] = [senderWith(), await targetFor(receiver.url)];
  const results = await Promise.all(Array.from({ length: 100 }, () => sender.send(target, message())));
  expect(results.filter(({ succeeded }) => succeeded)).toHaveLength(100);
});

test('a full pool closes the connection that has been idle longest', async () => {
  const pool = new ConnectionPool(1);
  const [first, second] = [await startReceiver(), await startReceiver()];
  for (const { url } of [first, second, second]) {
    const route = routeTo(url, loopbackGuard, null);
    const deadline = performance.now() + 10_000;
    await exchange(pool, {
      route,
      method: 'POST',
      headers: [],
      body: Buffer.from('{}'),
      deadline,
      maxBodyBytes: 10,
    });
  }
  await closing(first.only().socket);
  expect(second.sockets).toHaveLength(1);
  pool.close();
});

describe('a failure before the call is a result with its cause', () => {
  test('a refused connection', async () => {
    const server = createServer();
    const { port } = await listen(server);
    await new Promise((resolve) => server.close(resolve));
    const { error } = await sendTo(`http://127.0.0.1:${port}/?key=abc`);
    expect(error).toBe(
      `127.0.0.1:${port} refused the connection. Check that a server listens there (ECONNREFUSED).`,
    );
  });

  test('an unknown name', async () => {
    const guard = new DestinationGuard([], () =>
      Promise.reject(Object.assign(new Error(), { code: 'ENOTFOUND' })),
    );
    expect((await sendTo('https://gone.test/', {}, { guard })).error).toMatch(/gone\.test is not in DNS/);
  });

  test('a server that does not speak HTTP', async () => {
    const { port } = await listen(
      createServer((socket) => socket.once('data', () => socket.write('220 mail\r\n'))),
    );
    expect((await sendTo(`http://127.0.0.1:${port}/`)).error).toMatch(/something other than HTTP/);
  });
});
