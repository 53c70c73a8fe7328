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
  /**
   * The socket's first error. In TLS 1.3 a receiver refuses a client certificate after the handshake, and
   * undici reports the close that follows in place of the alert that gives the reason.
   */
  socketError: Error | null = null;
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
        this.socketError = null;
        const socket: unknown = route.connect(options, callback);
        this.socket = socket instanceof Socket ? socket : null;
        this.socket?.once('error', (error) => (this.socketError = error));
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
