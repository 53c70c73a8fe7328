import { connect, type Socket } from 'node:net';

interface Address {
  host: string;
  port: number;
}

export function openMysqlSocket({ host, port }: Address): Socket {
  // The driver gives TLS no name for an IP address. Node then checks the certificate against `_host`, which it
  // sets only after a DNS lookup, and failing that against "localhost".
  return Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}

/**
 * The driver closes a connection by asking the server to. Where the network hangs, such a socket stays open
 * and keeps the process from ending, so the sockets are made here, where they can be destroyed.
 */
export class MysqlSockets {
  private readonly open = new Set<Socket>();

  constructor(private readonly address: Address) {}

  connect(): Socket {
    const socket = openMysqlSocket(this.address);
    this.open.add(socket);
    return socket.once('finish', () => socket.destroy()).once('close', () => this.open.delete(socket));
  }

  destroyAll(): void {
    for (const socket of this.open) socket.destroy();
  }
}
