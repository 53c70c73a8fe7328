import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterEach } from '@jest/globals';

const stops: (() => void)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

/** A reverse proxy. It can refuse large requests, and keep back an answer after the gateway has committed. */
export async function startFront(gatewayUrl: string, maxBytes = Infinity) {
  let hold: ((release: () => void) => void) | null = null;
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (body.length > maxBytes) return void response.writeHead(413).end('<h1>Too large</h1>');
    const answer = await fetch(gatewayUrl + request.url, {
      method: 'POST',
      headers: { authorization: request.headers.authorization, 'content-type': 'application/json' },
      body,
    });
    const text = await answer.text();
    const release = () => void response.writeHead(answer.status).end(text);
    if (hold) hold(release);
    else release();
    hold = null;
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stops.push(() => server.close().closeAllConnections());

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Resolves, when the gateway has answered the next request, to a function that passes the answer on. */
    holdNextAnswer: () => new Promise<() => void>((resolve) => (hold = resolve)),
  };
}
