import type { Channel } from 'amqplib';
import { HOUR, MINUTE, SECOND } from '../../model/clock.js';

/** Each is an exchange, and the queue that is bound to it. */
export const DELIVER = 'hookwell.deliver';
export const DEAD = 'hookwell.dead';
/** Routes to the rungs by their names. */
export const RETRY = 'hookwell.retry';
/** Feeds live updates. Nothing is kept. */
export const CHANGES = 'hookwell.changes';

const DELAYS = {
  '1s': SECOND,
  '5s': 5 * SECOND,
  '10s': 10 * SECOND,
  '30s': 30 * SECOND,
  '1m': MINUTE,
  '5m': 5 * MINUTE,
  '10m': 10 * MINUTE,
  '30m': 30 * MINUTE,
  '1h': HOUR,
  '5h': 5 * HOUR,
};

/** Messages expire only at the head of a queue, so each delay needs a queue of its own. */
export const RUNGS = Object.entries(DELAYS).map(([name, delayMs]) => ({
  queue: `${RETRY}.${name}`,
  delayMs,
}));

/** A delay of five seconds has a little less left by the time it is queued, and should still take that rung. */
const SLACK = SECOND / 2;

/** The largest rung that fits. What is left of the wait takes further rungs. */
export function rungFor(remainingMs: number): string {
  return (RUNGS.findLast(({ delayMs }) => delayMs <= remainingMs + SLACK) ?? RUNGS[0]!).queue;
}

export async function declareQuorumQueue(
  channel: Channel,
  name: string,
  options: object = {},
): Promise<void> {
  await channel.assertQueue(name, { durable: true, arguments: { 'x-queue-type': 'quorum', ...options } });
}

export async function declareTopology(channel: Channel): Promise<void> {
  for (const exchange of [DELIVER, DEAD, CHANGES]) await channel.assertExchange(exchange, 'fanout');
  await channel.assertExchange(RETRY, 'direct');

  await declareQuorumQueue(channel, DEAD, { 'x-max-length': 100_000 });
  await channel.bindQueue(DEAD, DEAD, '');
  await declareQuorumQueue(channel, DELIVER, { 'x-dead-letter-exchange': DEAD });
  await channel.bindQueue(DELIVER, DELIVER, '');

  for (const { queue, delayMs } of RUNGS) {
    await declareQuorumQueue(channel, queue, {
      'x-message-ttl': delayMs,
      'x-dead-letter-exchange': DELIVER,
      // Dead-lettering is at-least-once only with both of these.
      'x-dead-letter-strategy': 'at-least-once',
      'x-overflow': 'reject-publish',
    });
    await channel.bindQueue(queue, RETRY, queue);
  }
}
