import type { Message } from 'amqplib';
import { Batcher } from '../../model/batcher.js';
import type { Session } from './link.js';

/**
 * Acks many messages with one command where it can. After a few dozen commands to a quorum queue the broker
 * buffers the rest in the channel, and closing the channel loses them: a clean stop would redeliver.
 */
export class Acks {
  /** Oldest first. */
  private readonly unsettled = new Set<Message>();
  private readonly batches = new Batcher<Message>((messages) => Promise.resolve(this.send(messages)));

  constructor(private readonly session: Session) {}

  expect(message: Message): void {
    this.unsettled.add(message);
  }

  add(message: Message): Promise<void> {
    return this.batches.add(message);
  }

  idle(): Promise<void> {
    return this.batches.idle();
  }

  private send(messages: Message[]): void {
    const { channel, signal } = this.session;
    if (signal.aborted) return;
    const settled = new Set(messages);
    let lastOfUnbrokenStart: Message | undefined;
    for (const message of this.unsettled) {
      if (!settled.delete(message)) break;
      this.unsettled.delete(message);
      lastOfUnbrokenStart = message;
    }
    if (lastOfUnbrokenStart) channel.ack(lastOfUnbrokenStart, true);
    // These are behind one that is not settled, such as a reject that waits for its confirm.
    for (const message of settled) {
      this.unsettled.delete(message);
      channel.ack(message);
    }
  }
}
