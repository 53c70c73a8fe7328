import { Connection } from './connection.js';
import type { Route } from './route.js';

const MAX_IDLE_CONNECTIONS = 2048;

/**
 * Keeps idle connections for the next call. undici's own pool will not do: it cannot say whether a failed
 * call was on a reused socket, cannot be asked for a new one, and cannot end a call that is still connecting.
 */
export class ConnectionPool {
  private readonly idleByRoute = new Map<string, Connection[]>();
  /** Longest idle first. */
  private readonly idle = new Set<Connection>();
  private closed = false;

  constructor(private readonly maxIdle = MAX_IDLE_CONNECTIONS) {}

  /** Takes the connection used last, so that a surplus falls idle and closes. */
  take(route: Route): Connection {
    const connection = this.idleByRoute.get(route.key)?.pop();
    if (!connection) return this.open(route);
    this.idle.delete(connection);
    this.forgetIfEmpty(route.key);
    return connection;
  }

  open(route: Route): Connection {
    return new Connection(route, this.dropIfIdle);
  }

  giveBack(connection: Connection): void {
    if (this.closed) return connection.destroy();
    connection.reused = true;
    const siblings = this.idleByRoute.get(connection.route.key);
    if (siblings) siblings.push(connection);
    else this.idleByRoute.set(connection.route.key, [connection]);
    this.idle.add(connection);
    if (this.idle.size <= this.maxIdle) return;
    const [longestIdle] = this.idle;
    if (longestIdle) this.dropIfIdle(longestIdle);
  }

  /** Closes the idle connections now, and the others as they come back. */
  close(): void {
    this.closed = true;
    for (const connection of this.idle) this.dropIfIdle(connection);
  }

  private readonly dropIfIdle = (connection: Connection): void => {
    if (!this.idle.delete(connection)) return;
    const siblings = this.idleByRoute.get(connection.route.key);
    siblings?.splice(siblings.indexOf(connection), 1);
    this.forgetIfEmpty(connection.route.key);
    connection.destroy();
  };

  private forgetIfEmpty(key: string): void {
    if (this.idleByRoute.get(key)?.length === 0) this.idleByRoute.delete(key);
  }
}
