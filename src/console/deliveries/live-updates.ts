import { createClient } from 'graphql-ws';
import { useEffect, useEffectEvent, useState } from 'react';
import { currentSession } from '../api/session.js';
import { DeliveryChangedDocument, type DeliveryFilter } from '../generated/graphql.js';

/** However busy the gateway is, a page reads at most this often. */
const PAUSE_MS = 500;

const RESUBSCRIBE_MS = 5000;

/** The feed may skip changes, so a page also reads by the clock. */
export const BACKSTOP_MS = 30_000;

/** Calls `refresh` when a delivery within the filter changes. Returns whether the socket is up. */
export function useLiveUpdates(filter: DeliveryFilter | null, refresh: () => Promise<unknown>): boolean {
  const [isConnected, setConnected] = useState(false);
  const [round, setRound] = useState(0);
  const onChange = useEffectEvent(refresh);
  const filterJson = filter && JSON.stringify(filter);

  useEffect(() => {
    if (filterJson === null) return;
    let isWatching = true;
    const report = (isUp: boolean): void => void (isWatching && setConnected(isUp));
    const signal = paced(async () => isWatching && (await onChange()));
    const client = createClient({
      url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
      connectionParams: { authorization: `Bearer ${currentSession().token}` },
      retryAttempts: Infinity,
      shouldRetry: () => true,
      retryWait: (retries) => sleep(Math.min(1000 * 2 ** retries, 15_000)),
      on: {
        connected() {
          report(true);
          // For what changed while the socket was down.
          void sleep(PAUSE_MS).then(signal);
        },
        closed: () => report(false),
      },
    });
    // After an error, the read tells the cause, such as a revoked key. Another, such as an outage, passes.
    const end = (): void => {
      report(false);
      signal();
      void sleep(RESUBSCRIBE_MS).then(() => isWatching && setRound(round + 1));
    };
    const variables = { filter: JSON.parse(filterJson) as unknown };
    const unsubscribe = client.subscribe(
      { query: String(DeliveryChangedDocument), variables },
      { next: signal, error: end, complete: end },
    );
    return () => {
      report(false);
      isWatching = false;
      unsubscribe();
    };
  }, [filterJson, round]);

  return isConnected;
}

function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Runs the task at once, and once more after a pause if it was asked for meanwhile. */
function paced(task: () => Promise<unknown>): () => void {
  let isWanted = false;
  let isRunning = false;
  async function run(): Promise<void> {
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await task();
      await sleep(PAUSE_MS);
    }
    isRunning = false;
  }
  return () => {
    isWanted = true;
    if (!isRunning) void run();
  };
}
