import { useEffect, useState } from 'react';
import type { SubscriptionChangeFragment as Change } from '../generated/graphql.js';

// Not the router's state, which the browser keeps in its history: a secret is shown once.
let handedOver: Change | null = null;

/** Leaves a form's result for the subscription's page, and returns that page's path. */
export function handOver(change: Change): string {
  handedOver = change;
  return `/subscriptions/${change.webhookSubscription!.id}`;
}

/** The result of what was last done to the subscription. A secret stays until another replaces it. */
export function useLastChange(id: string): [Change | null, (change: Change) => void] {
  const [last, setLast] = useState(handedOver?.webhookSubscription?.id === id ? handedOver : null);
  useEffect(() => {
    handedOver = null;
  }, []);
  return [
    last,
    (change) => setLast((before) => ({ ...change, secret: change.secret ?? before?.secret ?? null })),
  ];
}
