import { setTimeout as sleep } from 'node:timers/promises';
import { hasArrived, RECOVERY_LIMIT_MS } from './judge.js';
import { SCENARIOS } from './scenarios.js';
import { chance } from './seeded.js';

/** Fills the ladder before the first fault. */
const WARM_UP_MS = 3000;
const AFTERMATH_MS = 2000;
const LEASED = 'SELECT eventId FROM deliveries WHERE state < 50 AND claimedBy <> 0';
const UNFINISHED = 'SELECT id FROM deliveries WHERE state < 50 LIMIT 1';

/** Runs faults one after the other under load, and waits once for their deliveries. Returns what to judge. */
export async function runRound(names, { installation, traffic, seed, isShort, signal, complain }) {
  const pause = (ms) => sleep(ms, undefined, { signal });
  async function until(what, isDone, since = Date.now()) {
    while (!(await isDone())) {
      if (Date.now() - since > RECOVERY_LIMIT_MS) return complain(`waited in vain until ${what}`);
      await pause(200);
    }
  }

  const firstEntry = traffic.ledger.length;
  const entries = () => traffic.ledger.slice(firstEntry);
  const faults = [];
  traffic.start();
  for (const name of names) {
    const fault = { name, from: Date.now(), inFlight: null };
    let draws = 0;
    const atRandom = () => pause(1000 * chance(seed, name, draws++));
    if (faults.push(fault) === 1) await pause(WARM_UP_MS);
    // However short the fault and however busy the machine, it has events of its own.
    const isFlowing = () => entries().some(({ sentAt, id }) => id !== null && sentAt >= fault.from);
    await Promise.all([atRandom(), until(`events are accepted before ${name}`, isFlowing)]);
    await SCENARIOS[name].run({
      ...installation,
      isShort,
      until,
      atRandom,
      lasting: (full, short) => pause(1000 * (isShort ? short : full)),
      async noteCallsInFlight() {
        const leased = (await installation.sql(LEASED)).map(({ eventId }) => eventId);
        fault.inFlight = [...(fault.inFlight ?? []), ...leased];
      },
    });
    fault.endedAt = Date.now();

    const isAccepting = () => entries().every(({ sentAt, id }) => id !== null || sentAt > fault.endedAt);
    const isWhole = async () => isAccepting() && (await installation.isWhole());
    await until(`every process is ready after ${name}`, isWhole, fault.endedAt);
    fault.wholeAt = Date.now();
  }

  const { endedAt } = faults.at(-1);
  const haveArrived = () => entries().every((entry) => entry.sentAt > endedAt || hasArrived(entry));
  await until('the events have arrived', haveArrived, endedAt);
  // What follows shows whether the gateway is as it was.
  const calmFrom = Date.now();
  await pause(AFTERMATH_MS);
  await traffic.stop();
  // A repeat may come long after its event has first arrived.
  await until('nothing waits to be sent', async () => (await installation.sql(UNFINISHED)).length === 0);
  return { faults, calmFrom, entries: entries(), failedRequests: traffic.failedRequests.splice(0) };
}
