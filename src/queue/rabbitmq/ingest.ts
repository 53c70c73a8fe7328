import type { Message } from 'amqplib';
import { Batcher } from '../../model/batcher.js';
import { SECOND } from '../../model/clock.js';
import { pause, withDeadline } from '../../model/repeater.js';
import type { Logger } from '../../telemetry/logger.js';
import { reporter } from '../../telemetry/report-error.js';
import { Acks } from './ingest-acks.js';
import { type IngestHandler, ingestMessageOf, type Reason } from './ingest-message.js';
import { Rejects } from './ingest-rejects.js';
import { declarePublish, PUBLISH } from './ingest-topology.js';
import { Link, type Session } from './link.js';

const PREFETCH = 200;
const BATCH_LIMITS = {
  count: PREFETCH,
  bytes: 4 * 1024 * 1024,
  bytesOf: ({ message }: Received) => message.content.length,
};
const FIRST_WAIT = SECOND / 4;
const LONGEST_WAIT = 5 * SECOND;
const WAIT_FOR_EXCHANGE = 2 * SECOND;
const WAIT_FOR_LAST_ACKS = 5 * SECOND;

interface Received {
  message: Message;
  session: Session;
  acks: Acks;
}

/** Takes what producers publish to the exchange. A message is acked once the store or the rejects queue has it. */
export class Ingest {
  private readonly link: Link;
  private readonly rejects: Rejects;
  private acks: Acks | null = null;
  private readonly stopping = new AbortController();
  // One for all sessions, so that a redelivery waits for the commit that its first delivery is in.
  private readonly batches = new Batcher<Received>((batch) => this.handleUntilDone(batch), BATCH_LIMITS);

  constructor(
    url: string,
    private readonly handle: IngestHandler,
    private readonly logger: Logger,
  ) {
    this.link = new Link(url, 'ingest', (session) => this.consume(session), logger);
    this.rejects = new Rejects(url, logger);
  }

  /** Resolves when the exchange exists, or soon: a queue without a leader would not answer at all. */
  declared(): Promise<void> {
    return briefly(this.link.firstTry, WAIT_FOR_EXCHANGE);
  }

  /** Finishes the batch under way. The messages behind it go back to the queue. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await this.batches.idle();
    // What is not acked in time is redelivered.
    await briefly(this.sendLastAcks(), WAIT_FOR_LAST_ACKS);
    await Promise.all([this.link.close(), this.rejects.close()]);
  }

  private async sendLastAcks(): Promise<void> {
    await this.rejects.idle();
    await this.acks?.idle();
    // Closing only the connection could overtake them.
    await this.link.use((channel) => channel.close());
  }

  private async consume(session: Session): Promise<void> {
    const { channel, fail } = session;
    const acks = (this.acks = new Acks(session));
    await declarePublish(channel);
    await channel.prefetch(PREFETCH);
    await channel.consume(PUBLISH, (message) => {
      if (message === null) return fail(new Error(`${PUBLISH} was deleted`));
      acks.expect(message);
      this.batches.add({ message, session, acks }).catch(fail);
    });
  }

  /** Waiting here, and not returning the messages, keeps their order and keeps them from spinning in an outage. */
  private async handleUntilDone(batch: Received[]): Promise<void> {
    // An earlier session's messages are back in the queue.
    const { session } = batch.at(-1)!;
    const held = batch.filter((received) => received.session === session);
    const unsettled = new Map(held.map((received) => [ingestMessageOf(received.message), received]));
    const isOver = (): boolean => session.signal.aborted || this.stopping.signal.aborted;

    for (let waitMs = FIRST_WAIT; !isOver(); waitMs = Math.min(waitMs * 2, LONGEST_WAIT)) {
      try {
        return await this.handle([...unsettled.keys()], (message, errors) => {
          this.settle(unsettled.get(message)!, errors).catch(session.fail);
          unsettled.delete(message);
        });
      } catch (error) {
        if (waitMs === FIRST_WAIT) reporter(this.logger, 'ingest')(error);
        await pause(waitMs, this.stopping.signal);
      }
    }
  }

  private async settle({ message, session, acks }: Received, errors: Reason[]): Promise<void> {
    if (errors.length > 0) await this.rejects.add({ message, errors, signal: session.signal });
    await acks.add(message);
  }
}

/** For what is worth a short wait, and can be done without. The link reports its own failures. */
async function briefly(work: Promise<unknown>, waitMs: number): Promise<void> {
  await withDeadline(work, waitMs, () => new Error('no answer in time')).catch(() => undefined);
}
