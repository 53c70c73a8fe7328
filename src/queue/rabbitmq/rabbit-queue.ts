import { Batcher } from '../../model/batcher.js';
import { chunks } from '../../model/chunks.js';
import { type Clock, MINUTE, SECOND } from '../../model/clock.js';
import type { DeliveryChange, WaitingRetry } from '../../model/delivery.js';
import { describeError } from '../../model/fault.js';
import { Repeater } from '../../model/repeater.js';
import type { Logger } from '../../telemetry/logger.js';
import type { ChangeListener, Queue, QueueConsumer } from '../queue.js';
import { ChangeFeed } from './change-feed.js';
import { settingAtFault } from './connect.js';
import { Link } from './link.js';
import { encode } from './messages.js';
import { DEAD, declareTopology, DELIVER, RETRY, rungFor, RUNGS } from './topology.js';
import { consumeWork } from './work-consumer.js';

const DURABLE = { persistent: true, mandatory: true, contentType: 'application/json' };
/** Small enough that several workers share a wide fan-out. */
const SUBSCRIPTIONS_PER_WAKE = 50;

export class RabbitQueue implements Queue {
  // An alarm blocks a connection that publishes, so consuming has one of its own.
  private readonly publisher: Link;
  private working: { link: Link; consumer: QueueConsumer } | null = null;
  private readonly changes: ChangeFeed;
  private readonly mender: Repeater;
  private mendedAt: number;
  private readonly wakes = new Batcher<readonly string[]>((lists) => this.sendWakes(new Set(lists.flat())));
  private readonly retries = new Batcher<readonly WaitingRetry[]>((lists) => this.sendToRungs(lists.flat()));

  private constructor(
    private readonly url: string,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {
    this.publisher = new Link(url, 'publisher', ({ channel }) => declareTopology(channel), logger);
    this.changes = new ChangeFeed(url, this.publisher, logger);
    this.mendedAt = clock();
    this.mender = new Repeater(() => this.mendTopology(), SECOND, this.leaveToSweep);
  }

  /** A wrong login or vhost stops the start. A broker that is only down does not. */
  static async open(url: string, clock: Clock, logger: Logger): Promise<RabbitQueue> {
    const queue = new RabbitQueue(url, clock, logger);
    const refusal = settingAtFault(await queue.publisher.firstTry);
    if (refusal === null) return queue;
    await queue.close();
    throw refusal;
  }

  get isConnected(): boolean {
    return this.publisher.isUp && !this.working?.link.isBroken;
  }

  wake(subscriptionIds: Iterable<string>): void {
    const ids = [...subscriptionIds];
    // A process that is itself a worker has no need to go by way of the broker.
    if (this.working) this.working.consumer.wake(ids);
    else if (ids.length > 0) this.wakes.add(ids).catch(this.leaveToSweep);
  }

  scheduleRetries(retries: readonly WaitingRetry[]): void {
    if (retries.length > 0) this.retries.add(retries).catch(this.leaveToSweep);
  }

  announce(changes: readonly DeliveryChange[]): void {
    this.changes.announce(changes);
  }

  onChanges(listener: ChangeListener): void {
    this.changes.listen(listener);
  }

  consume(consumer: QueueConsumer): void {
    const { url, clock, logger } = this;
    const options = { consumer, clock, logger, sendToRungs: this.sendToRungs.bind(this) };
    this.working = {
      consumer,
      link: new Link(url, 'consumer', (session) => consumeWork(session, options), logger),
    };
  }

  async stopConsuming(): Promise<void> {
    const { working } = this;
    this.working = null;
    await working?.link.close();
  }

  depths(): Promise<Map<string, number>> {
    return this.publisher.use(async (channel) => {
      const depths = new Map<string, number>();
      for (const name of [DELIVER, DEAD, ...RUNGS.map(({ queue }) => queue)]) {
        depths.set(name, (await channel.checkQueue(name)).messageCount);
      }
      return depths;
    });
  }

  async close(): Promise<void> {
    await Promise.all([this.stopConsuming(), this.changes.close(), this.wakes.idle(), this.retries.idle()]);
    await Promise.all([this.publisher.close(), this.mender.stop()]);
  }

  /** Nothing tells a client when a binding or a queue that only takes dead letters is deleted. */
  private async mendTopology(): Promise<void> {
    if (this.clock() < this.mendedAt + MINUTE) return;
    this.mendedAt = this.clock();
    await this.publisher.use(declareTopology);
  }

  private sendWakes(subscriptionIds: Set<string>): Promise<void> {
    return this.publisher.use((channel) => {
      for (const wake of chunks(subscriptionIds, { count: SUBSCRIPTIONS_PER_WAKE })) {
        channel.publish(DELIVER, '', encode({ v: 1, wake }), DURABLE);
      }
      return channel.waitForConfirms();
    });
  }

  /** Each hop is a new message: the broker drops one that returns to a queue in its own history. */
  private async sendToRungs(retries: readonly WaitingRetry[]): Promise<void> {
    if (retries.length === 0) return;
    await this.publisher.use((channel) => {
      const now = this.clock();
      for (const retry of retries)
        channel.publish(RETRY, rungFor(retry.dueAt - now), encode({ ...retry, v: 1 }), DURABLE);
      return channel.waitForConfirms();
    });
  }

  private readonly leaveToSweep = (error: unknown): void => {
    this.logger.debug({ cause: describeError(error) }, 'message not queued; the sweep takes over');
  };
}
