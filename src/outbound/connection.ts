import { Socket } from 'node:net';
import { Client } from 'undici';
import { SECOND } from '../model/clock.js';
import type { Route } from './route.js';

const LONGEST_IDLE = 30 * SECOND;

/** One socket to a receiver, carrying one call at a time. */
export class Connection {
  readonly client: Client;
  /** The socket has carried an answer, so the receiver may close it as idle at any moment. */
  reused = false;
  private socket: Socket | null = null;

  constructor(
    readonly route: Route,
    onClosed: (connection: Connection) => void,
  ) {
    this.client = new Client(route.url.origin, {
      // These measure idleness. The exchange has one timer for the whole call instead.
      headersTimeout: 0,
      bodyTimeout: 0,
      keepAliveMaxTimeout: LONGEST_IDLE,
      connect: (options, callback) => {
        this.reused = false;
        const socket: unknown = route.connect(options, callback);
        this.socket = socket instanceof Socket ? socket : null;
      },
    });
    this.client.on('disconnect', () => onClosed(this));
  }

  destroy(): void {
    void this.client.destroy();
    // undici leaves a socket alone until it has connected, which a stalled handshake never does.
    this.socket?.destroy();
  }
}
