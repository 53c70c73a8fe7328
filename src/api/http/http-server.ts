import { once } from 'node:events';
import {
  createServer,
  type IncomingMessage,
  type RequestListener,
  type Server,
  type ServerResponse,
} from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIPv6 } from 'node:net';
import { SECOND } from '../../model/clock.js';
import { describeError, Fault, StartError } from '../../model/fault.js';
import type { Runtime } from '../../runtime.js';
import { reporter } from '../../telemetry/report-error.js';
import { headOf, INTERNAL_ERROR, sendProblem } from './responses.js';

const NOTHING_HERE = 'There is nothing at this path. An API process serves /graphql and /console.';

/** Resolves to false for a request that is not its own. */
export type Route = (request: IncomingMessage, response: ServerResponse, path: string) => Promise<boolean>;

export interface ListenSettings {
  host: string;
  port: number;
  tls: { cert: Buffer; key: Buffer } | null;
}

const CLOSE_DEADLINE = 20 * SECOND;
// Idle connections outlast those of load balancers, which usually keep theirs for a minute.
const TIMEOUTS = { keepAliveTimeout: 65 * SECOND, requestTimeout: 60 * SECOND, headersTimeout: 20 * SECOND };

export class HttpServer {
  readonly server: Server;
  private readonly answering = new Set<ServerResponse>();
  private isClosing = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly settings: ListenSettings,
    private readonly routes: readonly Route[],
  ) {
    const listener: RequestListener = (request, response) => void this.answer(request, response);
    // Client certificates are pinned by fingerprint, so the handshake accepts any.
    this.server = settings.tls
      ? createTlsServer(
          { ...TIMEOUTS, ...settings.tls, requestCert: true, rejectUnauthorized: false },
          listener,
        )
      : createServer(TIMEOUTS, listener);
  }

  /** Resolves to the URL at which this machine reaches the server. */
  async listen(): Promise<string> {
    const { host, port, tls } = this.settings;
    await once(this.server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
      const setting =
        error.code === 'EADDRINUSE' || error.code === 'EACCES' ? 'HOOKWELL_PORT' : 'HOOKWELL_HOST';
      throw new StartError(
        `${setting}: cannot listen on ${host}, port ${port} (${describeError(error)}). Choose another.`,
      );
    });
    const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
    const { port: boundPort } = this.server.address() as AddressInfo;
    return `${tls ? 'https' : 'http'}://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${boundPort}`;
  }

  /** Lets the requests under way finish. */
  async close(): Promise<void> {
    this.isClosing = true;
    for (const response of this.answering) response.shouldKeepAlive = false;
    const deadline = setTimeout(() => this.server.closeAllConnections(), CLOSE_DEADLINE);
    await new Promise((resolve) => this.server.close(resolve));
    clearTimeout(deadline);
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (this.isClosing) response.shouldKeepAlive = false;
    this.answering.add(response);
    try {
      const [path = ''] = (request.url ?? '').split('?', 1);
      for (const route of this.routes) if (await route(request, response, path)) return;
      sendProblem(response, 404, { detail: NOTHING_HERE });
    } catch (error) {
      this.answerFault(response, error);
    } finally {
      this.answering.delete(response);
      this.runtime.metrics.requests.inc({ status: `${Math.floor(response.statusCode / 100)}xx` });
    }
  }

  private answerFault(response: ServerResponse, error: unknown): void {
    if (!(error instanceof Fault)) reporter(this.runtime.logger, 'request')(error);
    if (response.headersSent) return void response.destroy();
    if (!(error instanceof Fault)) return sendProblem(response, 500, { detail: INTERNAL_ERROR });
    const { status, headers } = headOf(error);
    sendProblem(response, status, { detail: error.message, code: error.code }, headers);
  }
}
