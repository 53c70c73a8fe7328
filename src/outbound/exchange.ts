import type { Dispatcher } from 'undici';
import { Batcher } from '../model/batcher.js';
import type { Connection } from './connection.js';
import type { ConnectionPool } from './connection-pool.js';
import { describeFailure, isClosedSocket } from './describe-failure.js';
import type { Route } from './route.js';

export interface HttpRequest {
  route: Route;
  method: Dispatcher.HttpMethod;
  /** Names and values, alternating. */
  headers: string[];
  body: Buffer;
  /** On the scale of `performance.now()`. */
  deadline: number;
  /** Reading stops once the answer has passed this size. */
  maxBodyBytes: number;
}

export type AnswerHeaders = Record<string, string | string[] | undefined>;

/** An answer stands once its status has come, even if the body is then cut short. */
export interface Answer {
  status: number;
  headers: AnswerHeaders;
  body: Buffer;
}

export interface NoAnswer {
  status: null;
  error: string;
}

export type Reply = Answer | NoAnswer;

/** Calls that began together time out together. A few at a time, their clean-up stalls no other receiver's calls. */
const timeouts = new Batcher<() => void>(
  (ends) => {
    for (const end of ends) end();
    return Promise.resolve();
  },
  { count: 4 },
);

/** One request and its reply. Never rejects. */
export function exchange(pool: ConnectionPool, request: HttpRequest): Promise<Reply> {
  return new Promise((resolve) => new Exchange(pool, request, resolve).start());
}

class Exchange implements Dispatcher.DispatchHandler {
  private connection: Connection;
  private readonly timer: NodeJS.Timeout;
  private stage: 'connecting' | 'sent' | 'answering' | 'done' = 'connecting';
  private status: number | null = null;
  private headers: AnswerHeaders = {};
  private readonly chunks: Buffer[] = [];
  private bodyBytes = 0;

  constructor(
    private readonly pool: ConnectionPool,
    private readonly request: HttpRequest,
    private readonly resolve: (reply: Reply) => void,
  ) {
    this.connection = pool.take(request.route);
    // Whole milliseconds, because Node keeps a list of timers for each distinct delay.
    const delay = Math.max(Math.ceil(request.deadline - performance.now()), 1);
    this.timer = setTimeout(() => void timeouts.add(() => this.onTimeout()), delay);
  }

  start(): void {
    const { route, method, headers, body } = this.request;
    this.stage = 'connecting';
    this.connection.client.dispatch({ path: route.path, method, headers, body }, this);
  }

  onRequestStart(): void {
    if (this.stage === 'connecting') this.stage = 'sent';
  }

  onResponseStarted(): void {
    if (this.stage === 'sent') this.stage = 'answering';
  }

  onResponseStart(_controller: Dispatcher.DispatchController, status: number, headers: AnswerHeaders): void {
    if (status < 200) return;
    this.status = status;
    this.headers = headers;
  }

  onResponseData(_controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.chunks.push(chunk);
    this.bodyBytes += chunk.length;
    if (this.bodyBytes > this.request.maxBodyBytes) this.abandon('The answer is too long.');
  }

  onResponseEnd(): void {
    if (this.stage === 'done') return;
    this.finish('The answer has no status.');
    this.pool.giveBack(this.connection);
  }

  onResponseError(_controller: Dispatcher.DispatchController, error: Error): void {
    if (this.stage === 'done') return;
    if (!this.connection.reused || this.stage === 'answering' || !isClosedSocket(error)) {
      const cause = isClosedSocket(error) ? (this.connection.socketError ?? error) : error;
      return this.abandon(describeFailure(cause, this.request.route.url));
    }
    // The receiver closed an idle socket as the call set out. A new socket is not `reused`, so this runs once.
    this.connection.destroy();
    this.connection = this.pool.open(this.request.route);
    this.start();
  }

  private onTimeout(): void {
    const { host } = this.request.route.url;
    this.abandon(
      this.stage === 'connecting'
        ? `Timed out connecting to ${host}. Check its DNS record, its firewall and its TLS.`
        : `Timed out waiting for ${host} to answer. Answer first and do the work afterwards.`,
    );
  }

  private abandon(error: string): void {
    if (this.stage === 'done') return;
    this.finish(error);
    this.connection.destroy();
  }

  private finish(errorIfUnanswered: string): void {
    this.stage = 'done';
    clearTimeout(this.timer);
    const { status, headers } = this;
    this.resolve(
      status === null
        ? { status, error: errorIfUnanswered }
        : { status, headers, body: Buffer.concat(this.chunks) },
    );
  }
}
