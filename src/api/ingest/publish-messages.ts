import { Authenticator } from '../../access/authenticate.js';
import type { Caller } from '../../model/access.js';
import { chunks } from '../../model/chunks.js';
import { Fault } from '../../model/fault.js';
import { MAX_BATCH } from '../../publishing/check-parts.js';
import type { EventInput } from '../../publishing/inputs.js';
import type { Publisher } from '../../publishing/publisher.js';
import type { IngestHandler, IngestMessage, Settle } from '../../queue/rabbitmq/ingest-message.js';
import { PUBLISHERS } from '../graphql/common/decorators.js';
import { bearerOf, missingKey } from '../http/doorkeeper.js';
import type { Services } from '../services.js';
import { readEvents } from './read-events.js';

interface Readable {
  message: IngestMessage;
  events: EventInput[];
}

/** Weighs a message by its events. */
const CALL_LIMITS = { count: Infinity, bytes: MAX_BATCH, bytesOf: ({ events }: Readable) => events.length };

/**
 * Does for broker messages what `publish` does for a request. Neighbours with the same key share a call, and
 * calls run one after another: if one of several concurrent calls failed, later events would overtake it.
 */
export function publishMessages(services: Services, adminKey: string): IngestHandler {
  const authenticator = new Authenticator(services, adminKey);
  return async (messages, settleWithBroker) => {
    const settle: Settle = (message, errors) => {
      if (errors.length > 0) services.metrics.messagesRejected.inc();
      settleWithBroker(message, errors);
    };
    for (const run of runsWithOneKey(messages)) {
      const caller = await admit(authenticator, run[0]!.authorization);
      if (caller instanceof Fault) {
        for (const message of run)
          settle(message, [{ code: caller.code, field: null, message: caller.message }]);
        continue;
      }
      const readable: Readable[] = [];
      for (const message of run) {
        const { events, userErrors } = readEvents(message);
        if (events) readable.push({ message, events });
        else settle(message, userErrors);
      }
      for (const group of chunks(readable, CALL_LIMITS))
        await publish(services.publisher, caller, group, settle);
    }
  };
}

function runsWithOneKey(messages: readonly IngestMessage[]): IngestMessage[][] {
  const runs: IngestMessage[][] = [];
  for (const message of messages) {
    const run = runs.at(-1);
    if (run && run[0]!.authorization === message.authorization) run.push(message);
    else runs.push([message]);
  }
  return runs;
}

async function admit(
  authenticator: Authenticator,
  authorization: string | undefined,
): Promise<Caller | Fault> {
  try {
    const caller = await authenticator.identify({ bearer: bearerOf(authorization), certificate: null });
    if (caller === null) return missingKey();
    if (PUBLISHERS.includes(caller.kind)) return caller;
    return new Fault('FORBIDDEN', `${caller.kind} keys cannot publish. Use a key of the kind PUBLISHER.`);
  } catch (error) {
    if (error instanceof Fault && error.code === 'UNAUTHENTICATED') return error;
    throw error;
  }
}

/** Halves a refused group until each bad message stands alone, with reasons that are about it only. */
async function publish(
  publisher: Publisher,
  caller: Caller,
  group: Readable[],
  settle: Settle,
): Promise<void> {
  const { userErrors } = await publisher.publish(
    caller,
    group.flatMap(({ events }) => events),
  );
  if (userErrors.length === 0 || group.length === 1) {
    for (const { message } of group) settle(message, userErrors);
    return;
  }
  for (const half of chunks(group, { count: Math.ceil(group.length / 2) }))
    await publish(publisher, caller, half, settle);
}
