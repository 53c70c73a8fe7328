import type { ServerResponse } from 'node:http';
import { expect, test } from '@jest/globals';
import type { TestGateway } from '../support/gateway.js';
import { startReceiver } from '../support/receiver.js';
import { setScene } from '../support/scene.js';

function endless(response: ServerResponse) {
  const timer = setInterval(() => response.write('x'.repeat(4096)), 1).unref();
  response.on('close', () => clearInterval(timer));
}

function trickle({ socket }: ServerResponse) {
  socket.write('HTTP/1.1 200 OK\r\nX-Slow: ');
  const timer = setInterval(() => socket.write('x'), 200).unref();
  socket.on('close', () => clearInterval(timer));
}

export function answers(gateway: TestGateway, clock: () => number) {
  test.each<[string, (response: ServerResponse) => unknown, string]>([
    ['70 KB', (response) => response.end('x'.repeat(70_000)), 'x'.repeat(1024)],
    ['endless', endless, 'x'.repeat(1024)],
    ['the bytes 00 FF', (response) => response.end(Buffer.from([0x00, 0xff])), '\uFFFD\uFFFD'],
  ])('a 200 whose body is %s is one success, with an excerpt', async (_name, write, responseBody) => {
    const scene = await setScene(gateway);
    const receiver = await scene.subscribe(
      { retryDelaysSeconds: [0] },
      (_, response) => void write(response),
    );
    await scene.publish({});
    const [delivery] = await scene.settled('SUCCEEDED', 1);
    expect(delivery).toMatchObject({
      nextAttemptAt: null,
      attempts: [{ responseStatus: 200, responseBody }],
    });
    expect(receiver.calls).toHaveLength(1);
  });

  test("silence and trickling headers end at the subscription's timeout", async () => {
    const scene = await setScene(gateway);
    const settings = { timeoutSeconds: 1, retryDelaysSeconds: [] };
    await scene.subscribe(settings, () => undefined);
    await scene.subscribe(settings, (_, response) => trickle(response));
    await scene.publish({});
    for (const { id } of await scene.settled('FAILED', 2)) {
      const { attempts } = await scene.client.call('delivery', { id }, 'attempts { durationMs error }');
      expect(attempts).toEqual([
        { durationMs: expect.any(Number), error: expect.stringMatching(/^Timed out/) },
      ]);
      expect(attempts[0].durationMs).toBeGreaterThan(900);
      // The profile's own timeout is 15 s.
      expect(attempts[0].durationMs).toBeLessThan(10_000);
    }
  });

  test('a 302 is a failure that names the location, which is not called', async () => {
    const scene = await setScene(gateway);
    const page = await startReceiver();
    await scene.subscribe(
      { retryDelaysSeconds: [] },
      (_, response) => void response.writeHead(302, { location: page.url }).end(),
    );
    await scene.publish({});
    const [{ attempts }] = await scene.settled('FAILED', 1);
    expect(attempts).toMatchObject([{ responseStatus: 302, error: expect.stringContaining(page.url) }]);
    expect(page.calls).toEqual([]);
  });

  test.each<[string, () => string, number]>([
    ['120 is honoured', () => '120', 120],
    ['as a date is honoured', () => new Date(clock() + 900_000).toUTCString(), 900],
    ['9999999999 is capped at a day', () => '9999999999', 86_400],
    ['soon is ignored', () => 'soon', 9],
  ])('Retry-After %s', async (_name, value, seconds) => {
    const scene = await setScene(gateway);
    const { id } = await scene.subscribe(
      { retryDelaysSeconds: [9] },
      (_, response) => void response.writeHead(503, { 'retry-after': value() }).end(),
    );
    const before = clock();
    await scene.publish({});
    const [{ nextAttemptAt }] = await scene.settled('RETRYING', 1);
    await scene.client.must('webhookSubscriptionDelete', { id });
    const countedFrom = Date.parse(nextAttemptAt) - seconds * 1000;
    // A date has whole seconds.
    expect(countedFrom).toBeGreaterThan(before - 1000);
    expect(countedFrom).toBeLessThan(clock() + 1000);
  });

  test('a kept-alive socket that the receiver has closed costs neither an attempt nor a rung', async () => {
    const scene = await setScene(gateway);
    const used = new Set();
    const receiver = await scene.subscribe({ retryDelaysSeconds: [] }, (_, { socket }) => {
      if (used.has(socket)) return void socket.destroy();
      used.add(socket);
      return 200;
    });
    await scene.publish({});
    await scene.settled('SUCCEEDED', 1);
    await scene.publish({});
    const [second] = await scene.settled('SUCCEEDED', 2);
    expect(second.attemptCount).toBe(1);
    expect([receiver.calls.length, used.size]).toEqual([3, 2]);
  });
}
