import type { Message, Options } from 'amqplib';
import { Batcher } from '../../model/batcher.js';
import { SECOND } from '../../model/clock.js';
import { describeError } from '../../model/fault.js';
import { pause } from '../../model/repeater.js';
import type { Logger } from '../../telemetry/logger.js';
import type { Reason } from './ingest-message.js';
import { declareRejected, REJECTED } from './ingest-topology.js';
import { Link } from './link.js';

const KEPT_PROPERTIES = [
  'messageId',
  'correlationId',
  'appId',
  'type',
  'contentType',
  'contentEncoding',
] as const;
const MAX_PROPERTY_BYTES = 255;
/** All headers must fit into one frame. */
const MAX_ERRORS_BYTES = 3000;
const MAX_NAME_LENGTH = 64;
const MAX_MESSAGE_LENGTH = 400;

interface Reject {
  message: Message;
  errors: Reason[];
  /** Aborted when the message has gone back to its queue. */
  signal: AbortSignal;
}

/** Has a connection of its own: an alarm blocks one that publishes, and draining the queue may be its cure. */
export class Rejects {
  private readonly link: Link;
  private session: AbortSignal | null = null;
  private readonly batches = new Batcher<Reject>((rejects) => this.sendUntilConfirmed(rejects));

  constructor(
    url: string,
    private readonly logger: Logger,
  ) {
    this.link = new Link(
      url,
      'ingest rejects',
      ({ channel, signal }) => {
        this.session = signal;
        return declareRejected(channel);
      },
      logger,
    );
  }

  /** Resolves when the broker has confirmed the copy, or the signal is aborted. */
  add(reject: Reject): Promise<void> {
    return this.batches.add(reject);
  }

  idle(): Promise<void> {
    return this.batches.idle();
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async sendUntilConfirmed(rejects: Reject[]): Promise<void> {
    for (;;) {
      const held = rejects.filter(({ signal }) => !signal.aborted);
      if (held.length === 0) return;
      try {
        await this.send(held);
        // Only codes: a reason can quote the message.
        const codes = new Set(held.flatMap(({ errors }) => errors.map(({ code }) => code)));
        return this.logger.warn(
          { count: held.length, codes: [...codes], queue: REJECTED },
          'messages rejected',
        );
      } catch (error) {
        this.logger.debug({ cause: describeError(error) }, 'rejects wait for the broker');
        await pause(SECOND, held[0]!.signal);
      }
    }
  }

  private async send(rejects: Reject[]): Promise<void> {
    const { session } = this;
    await this.link.use((channel) => {
      for (const reject of rejects) channel.sendToQueue(REJECTED, reject.message.content, optionsOf(reject));
      return channel.waitForConfirms();
    });
    // If the queue was deleted, the broker returns the copy, which ends the session, and confirms it all the same.
    session?.throwIfAborted();
  }
}

/** No header is copied: the key may be in one that is misspelt. */
function optionsOf({ message: { properties }, errors }: Reject): Options.Publish {
  const kept = KEPT_PROPERTIES.map((name): [string, unknown] => [name, properties[name]]).filter(
    // Bytes that are not UTF-8 have grown in decoding.
    ([, value]) => typeof value === 'string' && Buffer.byteLength(value) <= MAX_PROPERTY_BYTES,
  );
  return {
    ...Object.fromEntries(kept),
    persistent: true,
    mandatory: true,
    timestamp: Math.floor(Date.now() / SECOND),
    headers: { 'hookwell-errors': errorsJsonOf(errors) },
  };
}

/** The first error, and as many more as fit. */
function errorsJsonOf(errors: Reason[]): string {
  const texts: string[] = [];
  let bytes = 0;
  for (const { code, field, message } of errors) {
    const text = JSON.stringify({
      code,
      field: field?.map((part) => shortened(part, MAX_NAME_LENGTH)) ?? null,
      message: shortened(message, MAX_MESSAGE_LENGTH),
    });
    bytes += Buffer.byteLength(text);
    if (texts.length > 0 && bytes > MAX_ERRORS_BYTES) break;
    texts.push(text);
  }
  return `[${texts.join(',')}]`;
}

function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
