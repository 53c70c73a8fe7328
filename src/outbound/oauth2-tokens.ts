import { type Clock, SECOND } from '../model/clock.js';
import type { ConnectionPool } from './connection-pool.js';
import { exchange, type NoAnswer } from './exchange.js';
import type { Route } from './route.js';
import { noToken, readTokenAnswer } from './token-answer.js';
import { USER_AGENT } from './static-headers.js';
import { withinTime } from './within-time.js';

const MAX_ANSWER_BYTES = 64 * 1024;
const RENEWAL_MARGIN = 30 * SECOND;
const HEADERS = Object.entries({
  'content-type': 'application/x-www-form-urlencoded',
  accept: 'application/json',
  'user-agent': USER_AGENT,
}).flat();

/** One subscription's bearer token: cached, and fetched once however many calls are waiting for it. */
export class OAuth2Tokens {
  private cached: { token: string; renewAt: number } | null = null;
  private fetching: Promise<string | NoAnswer> | null = null;

  constructor(
    private readonly endpoint: { route: Route; parameters: Record<string, string>; timeoutMs: number },
    private readonly pool: ConnectionPool,
    private readonly clock: Clock,
  ) {}

  async get(deadline: number): Promise<string | NoAnswer> {
    if (this.cached && this.clock() < this.cached.renewAt) return this.cached.token;
    this.fetching ??= this.fetch().finally(() => (this.fetching = null));
    const late = noToken(`Timed out waiting for ${this.endpoint.route.url.host} to answer.`);
    return withinTime(this.fetching, deadline - performance.now(), late);
  }

  /** Names the token, so that a late 401 does not throw away its replacement. */
  forget(token: string): void {
    if (this.cached?.token === token) this.cached = null;
  }

  private async fetch(): Promise<string | NoAnswer> {
    const { route, parameters, timeoutMs } = this.endpoint;
    const askedAt = this.clock();
    const reply = await exchange(this.pool, {
      route,
      method: 'POST',
      headers: HEADERS,
      body: Buffer.from(new URLSearchParams(parameters).toString()),
      deadline: performance.now() + timeoutMs,
      maxBodyBytes: MAX_ANSWER_BYTES,
    });
    const issued = readTokenAnswer(reply, route.url);
    if ('error' in issued) return issued;
    const { token, lifetime } = issued;
    this.cached = { token, renewAt: askedAt + lifetime - Math.min(RENEWAL_MARGIN, lifetime / 2) };
    return token;
  }
}
