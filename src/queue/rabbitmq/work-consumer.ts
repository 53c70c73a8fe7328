import type { ConsumeMessage } from 'amqplib';
import { Batcher } from '../../model/batcher.js';
import { type Clock, SECOND } from '../../model/clock.js';
import type { WaitingRetry } from '../../model/delivery.js';
import { pause } from '../../model/repeater.js';
import type { Logger } from '../../telemetry/logger.js';
import type { QueueConsumer } from '../queue.js';
import type { Session } from './link.js';
import { decodeWork } from './messages.js';
import { DEAD, declareTopology, DELIVER } from './topology.js';

const PREFETCH = 1000;

export interface WorkConsumerOptions {
  consumer: QueueConsumer;
  clock: Clock;
  logger: Logger;
  /** Resolves when the broker has confirmed them on their next rungs. */
  sendToRungs: (retries: readonly WaitingRetry[]) => Promise<void>;
}

/** A message is done once the store or the next rung has it. It never waits for a receiver. */
export async function consumeWork(
  { channel, signal, fail }: Session,
  options: WorkConsumerOptions,
): Promise<void> {
  const batches = new Batcher<ConsumeMessage>(async (messages) => {
    const unreadable = await handleUntilDone(messages, signal, options);
    if (signal.aborted) return;
    for (const message of messages) {
      if (unreadable.has(message)) channel.reject(message, false);
      else channel.ack(message);
    }
  });

  await declareTopology(channel);
  await channel.prefetch(PREFETCH);
  await channel.consume(DELIVER, (message) => {
    if (message === null) fail(new Error(`${DELIVER} was deleted`));
    else batches.add(message).catch(fail);
  });
}

/** Returns the unreadable messages. */
async function handleUntilDone(
  messages: readonly ConsumeMessage[],
  signal: AbortSignal,
  { consumer, clock, logger, sendToRungs }: WorkConsumerOptions,
): Promise<Set<ConsumeMessage>> {
  const unreadable = new Set<ConsumeMessage>();
  const retries: WaitingRetry[] = [];
  for (const message of messages) {
    const work = decodeWork(message.content);
    if (work === null) unreadable.add(message);
    else if ('wake' in work) consumer.wake(work.wake);
    else retries.push(work);
  }
  if (unreadable.size > 0) logger.warn({ count: unreadable.size, queue: DEAD }, 'unreadable messages parked');

  // Waiting here, and not returning the messages, keeps them from spinning through the broker in an outage.
  while (!signal.aborted) {
    const now = clock();
    try {
      await consumer.retriesDue(retries.filter(({ dueAt }) => dueAt <= now));
      await sendToRungs(retries.filter(({ dueAt }) => dueAt > now));
      break;
    } catch (error) {
      logger.debug({ cause: String(error) }, 'retries wait for the database or the broker');
      await pause(SECOND, signal);
    }
  }
  return unreadable;
}
