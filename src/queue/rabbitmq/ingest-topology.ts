import type { Channel } from 'amqplib';
import { declareQuorumQueue } from './topology.js';

/** The exchange that producers publish to, and the queue that is bound to it. */
export const PUBLISH = 'hookwell.publish';
export const REJECTED = 'hookwell.publish.rejected';

/** RabbitMQ 4 drops a message after 20 returns by default, and 3 refuses the value for "no limit". */
const NEVER_DROP = { 'x-delivery-limit': 1_000_000_000 };

/** The queue has no dead-letter exchange, which would copy a message with its key. */
export async function declarePublish(channel: Channel): Promise<void> {
  // One consumer at a time keeps the order, however many processes there are.
  await declareQuorumQueue(channel, PUBLISH, { ...NEVER_DROP, 'x-single-active-consumer': true });
  // After the queue, which takes a while: an exchange without one would confirm messages and drop them.
  await channel.assertExchange(PUBLISH, 'fanout');
  await channel.bindQueue(PUBLISH, PUBLISH, '');
}

/** Looking at a message there counts as a return. */
export function declareRejected(channel: Channel): Promise<void> {
  return declareQuorumQueue(channel, REJECTED, NEVER_DROP);
}
