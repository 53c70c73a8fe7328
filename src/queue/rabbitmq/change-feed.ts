import type { DeliveryChange } from '../../model/delivery.js';
import type { Logger } from '../../telemetry/logger.js';
import type { ChangeListener } from '../queue.js';
import { Link, type Session } from './link.js';
import { decodeChanges, encode } from './messages.js';
import { CHANGES } from './topology.js';

const INTERVAL_MS = 200;
const MAX_CHANGES_PER_INTERVAL = 2000;

/** Carries live updates between processes. They are for people to watch, so under pressure some are dropped. */
export class ChangeFeed {
  private unsent: DeliveryChange[] = [];
  private timer: NodeJS.Timeout | undefined;
  private readonly listeners: ChangeListener[] = [];
  private listening: Link | null = null;

  constructor(
    private readonly url: string,
    private readonly publisher: Link,
    private readonly logger: Logger,
  ) {}

  announce(changes: readonly DeliveryChange[]): void {
    for (const { id, integrationId } of changes.slice(0, MAX_CHANGES_PER_INTERVAL - this.unsent.length)) {
      this.unsent.push({ id, integrationId });
    }
    if (this.unsent.length > 0) this.timer ??= setTimeout(() => this.send(), INTERVAL_MS);
  }

  listen(listener: ChangeListener): void {
    this.listeners.push(listener);
    this.listening ??= new Link(this.url, 'live updates', (session) => this.receive(session), this.logger);
  }

  async close(): Promise<void> {
    clearTimeout(this.timer);
    await this.listening?.close();
  }

  private send(): void {
    const content = encode({ v: 1, changes: this.unsent });
    this.unsent = [];
    this.timer = undefined;
    // The link has already reported an outage.
    this.publisher
      .use((channel) => Promise.resolve(channel.publish(CHANGES, '', content)))
      .catch(() => undefined);
  }

  private async receive({ channel, fail }: Session): Promise<void> {
    await channel.assertExchange(CHANGES, 'fanout');
    const name = `${CHANGES}.${crypto.randomUUID()}`;
    await channel.assertQueue(name, { exclusive: true, durable: false, maxLength: 100 });
    await channel.bindQueue(name, CHANGES, '');
    await channel.consume(
      name,
      (message) => {
        if (message === null) return fail(new Error(`${name} was deleted`));
        const changes = decodeChanges(message.content)?.changes ?? [];
        for (const listener of this.listeners) listener(changes);
      },
      { noAck: true },
    );
  }
}
