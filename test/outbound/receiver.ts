import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type RequestListener, type ServerResponse } from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import type { AddressInfo, Server, Socket } from 'node:net';
import { afterEach } from '@jest/globals';

export interface ReceivedRequest {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  rawHeaders: string[];
  body: Buffer;
  text: string;
  socket: Socket;
  json(): Record<string, unknown>;
}

export type Respond = (response: ServerResponse, request: ReceivedRequest, index: number) => unknown;

export interface Listening {
  port: number;
  sockets: Socket[];
}

export interface Receiver extends Listening {
  url: string;
  requests: ReceivedRequest[];
  at(index: number): ReceivedRequest;
  only(): ReceivedRequest;
}

const stops: (() => void)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

export function answerWith(
  status: number,
  body: string | Buffer = '',
  headers: Record<string, string> = {},
): Respond {
  return (response) => response.writeHead(status, headers).end(body);
}

/** Listens on loopback until the test ends. */
export async function listen(server: Server): Promise<Listening> {
  const sockets: Socket[] = [];
  server.on('connection', (socket: Socket) => sockets.push(socket.on('error', () => undefined)));
  stops.push(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: (server.address() as AddressInfo).port, sockets };
}

export async function closing(socket: Socket | undefined): Promise<void> {
  if (!socket) throw new Error('No connection was made.');
  if (!socket.closed) await new Promise((resolve) => socket.once('close', resolve));
}

export async function startReceiver(
  respond: Respond = answerWith(200),
  tls?: ServerOptions,
): Promise<Receiver> {
  const requests: ReceivedRequest[] = [];
  const listener: RequestListener = (incoming, response) => {
    const chunks: Buffer[] = [];
    incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
    incoming.on('end', () => {
      const { method = '', url: path = '', headers, rawHeaders, socket } = incoming;
      const body = Buffer.concat(chunks);
      const text = body.toString();
      const json = () => JSON.parse(text) as Record<string, unknown>;
      const request = { method, path, headers, rawHeaders, body, text, socket, json };
      respond(response, request, requests.push(request) - 1);
    });
  };
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  // Only the sender may close a connection, so that a test which waits for that proves it.
  server.keepAliveTimeout = 0;
  const listening = await listen(server);
  const at = (index: number): ReceivedRequest => {
    const request = requests[index];
    if (!request) throw new Error(`Only ${requests.length} requests arrived.`);
    return request;
  };
  const only = (): ReceivedRequest => {
    if (requests.length > 1) throw new Error(`${requests.length} requests arrived instead of one.`);
    return at(0);
  };
  return {
    ...listening,
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${listening.port}/hook`,
    requests,
    at,
    only,
  };
}
