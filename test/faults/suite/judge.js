import { SCENARIOS } from './scenarios.js';

export const RECOVERY_LIMIT_MS = 90_000;
/** How late a retry is when the sweep takes it over from the broker. */
const SWEEP_DELAY_MS = 20_000;

export const hasArrived = ({ calls, refusals }) => calls.length > refusals;

/** One row for each fault of a round, with what it did wrong in `problems`. */
export function judge({ faults, calmFrom, entries, failedRequests }) {
  const faultAt = (time) => faults.findLast(({ from }) => from <= time) ?? faults[0];
  const faultsThatHit = ({ id }) => faults.filter(({ inFlight }) => inFlight?.includes(id));
  // An event counts for the fault that met its call, or else for the one during which it was sent.
  const faultOf = new Map(entries.map((entry) => [entry, faultsThatHit(entry)[0] ?? faultAt(entry.sentAt)]));
  const repeatsOf = ({ calls, refusals }) => Math.max(0, calls.length - refusals - 1);
  const repeatsAllowed = ({ id }) =>
    faults.flatMap(({ inFlight }) => inFlight?.filter((each) => each === id) ?? []).length;

  return faults.map((fault) => {
    const own = entries.filter((entry) => faultOf.get(entry) === fault);
    const accepted = own.filter(({ id }) => id !== null);
    const delivered = accepted.filter(hasArrived);
    const lastCallAt = delivered
      .filter(({ sentAt }) => sentAt <= fault.endedAt)
      .reduce((latest, { calls }) => Math.max(latest, calls.at(-1).at), 0);
    const row = {
      name: fault.name,
      accepted: accepted.length,
      delivered: delivered.length,
      duplicated: own.reduce((sum, entry) => sum + repeatsOf(entry), 0),
      inFlight: fault.inFlight?.length ?? null,
      lost: accepted.length - delivered.length,
      recoveryMs: Math.max(lastCallAt, fault.wholeAt) - fault.endedAt,
    };

    const failed = failedRequests.filter(({ startedAt }) => faultAt(startedAt) === fault);
    const counts = {
      'acknowledged events were lost': row.lost,
      'events were repeated without having been in flight': own.filter(
        (entry) => repeatsOf(entry) > repeatsAllowed(entry),
      ).length,
      'events arrived under another id': accepted.filter(({ id, calls }) =>
        calls.some((call) => call.id !== id),
      ).length,
      'requests to publish failed': SCENARIOS[fault.name].stopsPublishing ? 0 : failed.length,
      'retries after the recovery did not come by the ladder': own.filter(
        ({ sentAt, calls }) => sentAt > calmFrom && calls[1]?.at - calls[0]?.at > SWEEP_DELAY_MS,
      ).length,
    };
    const problems = Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : []));
    if (!entries.some(({ id, sentAt }) => id !== null && faultAt(sentAt) === fault))
      problems.push('no event was accepted');
    // Later faults of the round hit the same deliveries again, so their time runs from the end of the last.
    const slowestMs = Math.max(lastCallAt - faults.at(-1).endedAt, fault.wholeAt - fault.endedAt);
    if (slowestMs > RECOVERY_LIMIT_MS) problems.push(`recovery took over ${RECOVERY_LIMIT_MS / 1000} s`);
    return { ...row, problems };
  });
}
