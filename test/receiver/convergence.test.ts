import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, test } from '@jest/globals';
import { nodeHandler } from '../../src/receiver/index.js';
import { MODES } from '../support/backend.js';
import { eventually } from '../support/wait.js';
import { MemoryCopy } from './memory-copy.js';
import { referenceDigest } from './reference-digest.js';
import { serve, useSources } from './source.js';

/** More seeds: CONVERGENCE_SEEDS=1,2,3,… */
const SEEDS = (process.env.CONVERGENCE_SEEDS ?? '1,2').split(',').map(Number);
const CAPACITY = 3;

/** Whole numbers below a bound, from a Lehmer generator. */
function randomFrom(seed) {
  let state = (seed * 7919 + 104_729) % 2_147_483_647;
  return (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
}

async function writeAtRandom(source, random, batches) {
  for (let batch = 0; batch < batches; batch++) {
    const entities = Array.from({ length: 1 + random(6) }, () => ({
      type: ['invoice', 'client', 'site'][random(3)],
      id: String(random(40)),
    }));
    await source[random(4) === 0 ? 'remove' : 'put'](entities);
    await delay(random(15));
  }
}

/** A process that loses, delays and repeats webhooks, and dies at random steps. Only its copy survives. */
async function startUnreliableReceiver(source, random, options) {
  const copy = new MemoryCopy();
  const receiver = { copy, crashes: 0, client: null, up, down };
  let stopped = Promise.resolve();
  function down() {
    const { client } = receiver;
    receiver.client = null;
    return (stopped = client?.stop() ?? stopped);
  }
  function up() {
    receiver.client = copy.client(source, { pollSeconds: 0.3, ...options });
    void receiver.client.run();
  }
  copy.interrupt = (step) => {
    if (!receiver.client) throw new Error('crash: the process is dead');
    if (random(step.endsWith('save') ? 8 : 150) > 0) return;
    receiver.crashes++;
    const crashed = down();
    // Unless the test has taken it down in the meantime.
    void crashed.then(() => receiver.isWanted && !receiver.client && up());
    throw new Error(`crash ${step}`);
  };

  const handle = nodeHandler({ secret: source.secret, onError: () => {} }, async () => {
    await delay(random(40));
    receiver.client?.notify();
    if (random(4) === 0) throw new Error('The answer is lost, so the webhook comes again.');
  });
  const url = await serve((request, response) =>
    receiver.client && random(3) > 0 ? handle(request, response) : request.socket.destroy(),
  );
  await source.subscribe(url, { retryDelaysSeconds: [0] });
  return receiver;
}

describe.each(MODES)('%s', (mode) => {
  const newSource = useSources(mode, {
    HOOKWELL_FAILED_CAPACITY: String(CAPACITY),
    HOOKWELL_TOMBSTONE_RETENTION: '1s',
  });

  test.each(SEEDS)('an unreliable receiver ends with the digest of the gateway, seed %i', async (seed) => {
    const source = await newSource();
    const writes = randomFrom(seed);
    const receiver = await startUnreliableReceiver(
      source,
      randomFrom(seed + 1e6),
      seed % 2 ? {} : { list: undefined },
    );
    const { copy } = receiver;
    const setRunning = (isWanted) => {
      receiver.isWanted = isWanted;
      return isWanted ? receiver.up() : receiver.down();
    };

    await setRunning(true);
    await writeAtRandom(source, writes, 60);
    await eventually(() => expect(copy.content).toEqual(source.content));

    // An outage that outlasts both the failed store and the cursor.
    await setRunning(false);
    await source.removeForGood([...copy.rows.values()].slice(0, 2 * CAPACITY));
    await writeAtRandom(source, writes, 20);
    await eventually(async () => expect(await source.failedStore()).toMatchObject({ resyncRequired: true }));

    await setRunning(true);
    await writeAtRandom(source, writes, 60);
    await eventually(async () => {
      expect(referenceDigest(copy.rows.values())).toEqual((await source.digest()).types);
      expect(await source.failedStore()).toMatchObject({ resyncRequired: false });
    });
    await setRunning(false);
    expect(copy.content).toEqual(source.content);
    expect(receiver.crashes).toBeGreaterThan(0);
    expect(copy.errors.filter(({ message }) => !/^crash|has expired/.test(message))).toEqual([]);
  });
});
