import { setTimeout as delay } from 'node:timers/promises';
import { now } from '../clock.js';

export const BATCHES = { batchSize: 100, clients: 4 };
export const SINGLY = { batchSize: 1, clients: 64 };

/** Bounds the connections to a sender that has stalled. Events that are held back still count as due. */
const MAX_PACED_IN_FLIGHT = 512;

/** Calls `work(index)` `count` times, from `clients` loops that each wait for their last call. */
export async function inParallel({ count, clients }, work) {
  let next = 0;
  const client = async () => {
    while (next < count) await work(next++);
  };
  await Promise.all(Array.from({ length: clients }, client));
}

/** Publishes `count` events as fast as they are accepted. */
export function publishFlatOut(publisher, stream, count, { batchSize, clients } = BATCHES) {
  return inParallel({ count: Math.ceil(count / batchSize), clients }, (index) =>
    publisher.post(stream.nextRequest(Math.min(batchSize, count - index * batchSize))),
  );
}

/**
 * Publishes single events on a fixed schedule while `goesOn()`. An event's latency counts from when it was
 * due, so a stall shows in every event that it held up, not only in the one that met it.
 */
export async function publishPaced(publisher, stream, { perSecond, goesOn }) {
  const start = now();
  const inFlight = new Set();
  let failure;
  for (let index = 0; !failure && goesOn(); index++) {
    const dueAt = start + (index * 1000) / perSecond;
    while (now() < dueAt || inFlight.size >= MAX_PACED_IN_FLIGHT) await delay(Math.max(dueAt - now(), 1));
    const posting = publisher
      .post(stream.nextRequest(1, dueAt.toFixed(2)))
      .catch((error) => (failure ??= error))
      .then(() => inFlight.delete(posting));
    inFlight.add(posting);
  }
  await Promise.all(inFlight);
  if (failure) throw failure;
}
