import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { describeError } from '../../model/fault.js';
import { CommandError } from '../failure.js';

export interface HttpListener {
  url: string;
  port: number;
  close: () => Promise<void>;
}

/** Port 0 takes any free one. */
export async function listenOn(host: string, port: number, handler: RequestListener): Promise<HttpListener> {
  const server = createServer(handler).listen(port, host);
  await once(server, 'listening').catch((error: unknown) => {
    throw new CommandError(`Cannot listen (${describeError(error)}). Choose another --port or --host.`);
  });
  const address = server.address() as AddressInfo;
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${address.port}/`,
    port: address.port,
    close: async () => {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
