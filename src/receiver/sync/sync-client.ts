import { positiveNumber, requiredText } from '../check-options.js';
import { invalidOptions } from '../receiver-error.js';
import { graphqlCaller, isRefusal, Refusal } from './graphql-caller.js';
import { Rounds } from './rounds.js';
import { Source } from './source.js';
import type { SyncOptions, SyncReport } from './sync-options.js';

/** Lets a burst of webhooks share a pull, and keeps the client well within the gateway's rate limit. */
const SHORTEST_PAUSE_MS = 50;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 30_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Keeps a copy of one tenant's entities equal to the gateway's. Data comes only by pulling, in the order of
 * the gateway's commits, so it does not matter which webhooks arrive, how often or in which order.
 */
export class SyncClient {
  private readonly stopping = new AbortController();
  private readonly rounds: Rounds;
  private readonly pollMs: number;
  private readonly onError: (error: unknown) => void;
  private lastRound: Promise<unknown> = Promise.resolve();
  private running: Promise<void> | undefined;
  private isNotified = false;
  private wake = (): void => {};

  constructor(options: SyncOptions) {
    const { url, key, tenant, entityTypes, pollSeconds = 5, checkSeconds = 3600 } = options;
    checkStorage(options);
    const scope = { tenant: requiredText('tenant', tenant), entityTypes };
    const source = new Source(graphqlCaller(url, key, this.stopping.signal), scope);
    const checkMs = positiveNumber('checkSeconds', checkSeconds) * 1000;
    this.pollMs = Math.min(positiveNumber('pollSeconds', pollSeconds) * 1000, LONGEST_TIMER_MS);
    this.rounds = new Rounds(source, options, { checkMs, acknowledgeMs: this.pollMs });
    this.onError = options.onError ?? console.error;
  }

  /**
   * Syncs until `stop`, and retries whatever fails. It rejects only if the gateway refuses it before the
   * copy has once caught up, which means a wrong URL, key or tenant.
   */
  run(): Promise<void> {
    return (this.running ??= this.repeat().finally(() => (this.running = undefined)));
  }

  /** Makes `run` pull now. It returns at once, and can be passed to a webhook handler as it is. */
  readonly notify = (): void => {
    this.isNotified = true;
    this.wake();
  };

  /** Catches up once. A failure is thrown, not retried. */
  pull(): Promise<SyncReport> {
    return this.inTurn({ acknowledge: true });
  }

  /** As `pull`, with a drift check whether or not one is due. */
  check(): Promise<SyncReport> {
    return this.inTurn({ acknowledge: true, check: true });
  }

  /** Ends the client for good. Once this resolves, it no longer touches the copy. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    await this.lastRound;
  }

  private inTurn(demands?: Parameters<Rounds['next']>[0]): Promise<SyncReport> {
    const round = this.lastRound.then(() => {
      this.stopping.signal.throwIfAborted();
      return this.rounds.next(demands);
    });
    this.lastRound = round.catch(() => undefined);
    return round;
  }

  private async repeat(): Promise<void> {
    const { signal } = this.stopping;
    let hasCaughtUp = false;
    for (let failures = 0; !signal.aborted;) {
      this.isNotified = false;
      try {
        await this.inTurn();
        hasCaughtUp = true;
        failures = 0;
        await this.wait(SHORTEST_PAUSE_MS);
        await this.wait(Math.max(0, this.pollMs - SHORTEST_PAUSE_MS), () => this.isNotified);
      } catch (error) {
        if (error === signal.reason) return;
        if (!hasCaughtUp && error instanceof Refusal && !isRefusal(error, 'CURSOR_EXPIRED')) throw error;
        this.onError(error);
        // Webhooks do not cut this wait short, or a stream of them would repeat a failure without pause.
        await this.wait(Math.min(FIRST_RETRY_MS * 2 ** failures++, LONGEST_RETRY_MS, this.pollMs));
      }
    }
  }

  private wait(ms: number, isOver = (): boolean => false): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      this.wake = () => {
        if (!this.stopping.signal.aborted && !isOver()) return;
        clearTimeout(timer);
        resolve();
      };
      this.wake();
    });
  }
}

function checkStorage({ upsert, remove, cursor }: SyncOptions): void {
  const { load, save } = Object(cursor) as Record<string, unknown>;
  for (const [name, value] of Object.entries({ upsert, remove, 'cursor.load': load, 'cursor.save': save })) {
    if (typeof value !== 'function') throw invalidOptions(`\`${name}\` must be a function.`);
  }
}
