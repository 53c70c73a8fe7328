import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach } from '@jest/globals';
import { eventually } from './wait.js';

export interface Call {
  method: string;
  path: string;
  headers: IncomingHttpHeaders & Record<string, string>;
  text: string;
  json: any;
  at: number;
}

/** A status, or a function that returns one. A function that returns nothing answers by itself, or never. */
export type Answer =
  number | ((call: Call, response: ServerResponse) => number | void | Promise<number | void>);

export type Receiver = Awaited<ReturnType<typeof startReceiver>>;

const stops: (() => void)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

/** Listens on loopback until the test ends. Set `answer` to change its behaviour. */
export async function startReceiver(answer: Answer = 200) {
  const calls: Call[] = [];
  const server = createServer(async (request, response) => {
    const text = await request.toArray().then(
      (parts) => Buffer.concat(parts).toString(),
      () => null,
    );
    if (text === null) return;
    const call = {
      method: request.method,
      path: request.url,
      headers: request.headers,
      text,
      json: JSON.parse(text),
      at: Date.now(),
    } as Call;
    calls.push(call);
    const status =
      typeof receiver.answer === 'number' ? receiver.answer : await receiver.answer(call, response);
    if (typeof status === 'number') response.writeHead(status).end();
  });
  // Longer than the gateway keeps a socket, so that no call meets one that is closing.
  server.keepAliveTimeout = 60_000;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(() => server.close().closeAllConnections());

  const receiver = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`,
    calls,
    answer,
    /** Waits until at least so many calls have come. */
    received: (count: number, timeoutMs?: number) =>
      eventually(() => {
        if (calls.length < count) throw new Error(`Only ${calls.length} of ${count} calls arrived.`);
        return calls;
      }, timeoutMs),
  };
  return receiver;
}
