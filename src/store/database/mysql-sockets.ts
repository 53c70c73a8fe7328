import { connect, type Socket } from 'node:net';

/**
 * The driver closes a connection by asking the server to. Where the network hangs, such a socket stays open
 * and keeps the process from ending, so the sockets are made here, where they can be destroyed.
 */
export class MysqlSockets {
  private readonly open = new Set<Socket>();

  constructor(private readonly address: { host: string; port: number }) {}

  connect(): Socket {
    const socket = connect({ ...this.address, noDelay: true, keepAlive: true });
    this.open.add(socket);
    return socket.once('finish', () => socket.destroy()).once('close', () => this.open.delete(socket));
  }

  destroyAll(): void {
    for (const socket of this.open) socket.destroy();
  }
}
