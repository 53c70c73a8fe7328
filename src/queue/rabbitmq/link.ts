import { once } from 'node:events';
import type { ChannelModel, ConfirmChannel } from 'amqplib';
import { SECOND } from '../../model/clock.js';
import { describeError } from '../../model/fault.js';
import { pause, withDeadline } from '../../model/repeater.js';
import type { Logger } from '../../telemetry/logger.js';
import { connectToBroker } from './connect.js';

const SET_UP_DEADLINE = 20 * SECOND;
const CONFIRM_DEADLINE = 10 * SECOND;
const CLOSE_DEADLINE = 2 * SECOND;

/** One connection's life. */
export interface Session {
  channel: ConfirmChannel;
  /** Aborted when the session has ended. */
  signal: AbortSignal;
  /** Ends the session, so that a new one is set up. */
  fail: (cause: unknown) => void;
}

/**
 * Keeps a connection with one channel. Every kind of trouble has the same cure: drop the connection, make a
 * new one, and declare everything again.
 */
export class Link {
  /** Resolves after the first try to connect: to its error, or to null. */
  readonly firstTry: Promise<unknown>;
  /** Unlike `!isUp`, false during the first try to connect. */
  isBroken = false;
  private session: Session | null = null;
  private connection: ChannelModel | null = null;
  private isBlocked = false;
  private readonly closing = new AbortController();
  private readonly stopped: Promise<void>;

  constructor(
    private readonly url: string,
    private readonly name: string,
    private readonly setUp: (session: Session) => Promise<void>,
    private readonly logger: Logger,
  ) {
    let onTried!: (error: unknown) => void;
    this.firstTry = new Promise((resolve) => (onTried = resolve));
    this.stopped = this.keepConnected(onTried);
  }

  get isUp(): boolean {
    return this.session !== null && !this.isBlocked;
  }

  /** Runs a command that the broker must answer in time. */
  async use<Result>(command: (channel: ConfirmChannel) => Promise<Result>): Promise<Result> {
    const { session } = this;
    if (!session || this.isBlocked) throw new Error('The broker is not connected, or has raised an alarm.');
    try {
      return await withDeadline(
        command(session.channel),
        CONFIRM_DEADLINE,
        () => new Error('no answer in time'),
      );
    } catch (error) {
      // A new connection would only be blocked again.
      if (!this.isBlocked) session.fail(error);
      throw error;
    }
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.connection = null;
    if (connection)
      await withDeadline(connection.close(), CLOSE_DEADLINE, () => new Error('no answer')).catch(
        () => undefined,
      );
    this.closing.abort();
    await this.stopped;
  }

  private async keepConnected(onTried: (error: unknown) => void): Promise<void> {
    while (!this.closing.signal.aborted) {
      const ending = new AbortController();
      const fail = (cause: unknown): void => ending.abort(cause ?? new Error('closed'));
      const ended = once(ending.signal, 'abort');
      this.closing.signal.addEventListener('abort', fail, { signal: ending.signal });

      const opening = withDeadline(
        this.open(ending.signal, fail),
        SET_UP_DEADLINE,
        () => new Error('no answer in time'),
      );
      await Promise.race([opening.catch(fail), ended]);
      onTried(ending.signal.reason ?? null);
      if (!ending.signal.aborted) {
        if (this.isBroken) this.logger.info({ link: this.name }, 'broker connected');
        this.isBroken = false;
      }
      await ended;

      const wasClosedOnPurpose =
        this.closing.signal.aborted || (this.session !== null && this.connection === null);
      this.session = this.connection = null;
      if (!this.isBroken && !wasClosedOnPurpose) {
        this.logger.warn(
          { link: this.name, cause: describeError(ending.signal.reason) },
          'broker unavailable',
        );
      }
      this.isBroken = true;
      await pause(SECOND, this.closing.signal);
    }
  }

  private async open(signal: AbortSignal, fail: Session['fail']): Promise<void> {
    const connection = await connectToBroker(this.url, this.name, signal);
    this.isBlocked = false;
    connection.on('error', fail).on('close', fail);
    connection.on('blocked', (reason: string) => {
      this.isBlocked = true;
      this.logger.warn({ link: this.name, cause: reason }, 'broker blocks publishing');
    });
    connection.on('unblocked', () => (this.isBlocked = false));

    const channel = await connection.createConfirmChannel();
    channel.on('error', fail).on('return', () => fail(new Error('a queue is missing')));
    const session = { channel, signal, fail };
    await this.setUp(session);
    signal.throwIfAborted();
    this.session = session;
    this.connection = connection;
  }
}
