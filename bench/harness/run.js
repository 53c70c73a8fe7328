import { setMaxListeners } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { now } from '../clock.js';
import { EventStream } from '../load/events.js';
import { startReceiver } from '../receiver/start-receiver.js';
import { cpuSecondsOf, peakMegabytesOf, residentMegabytesOf } from './proc.js';

const POLL_MS = 50;
const MEMORY_SAMPLE_MS = 200;
/** Longer than a timeout and the first retry, so that a late event is not taken for a lost one. */
const PATIENCE_SECONDS = 60;

/**
 * Calls `work(run)` with a new receiver and folder, checks that everything owed arrived once, and removes
 * all that the run started. A failure goes into the report, and the benchmark carries on.
 */
export async function inNewRun(bench, { name, side, round = 1 }, work) {
  bench.signal.throwIfAborted();
  const run = new Run(bench, side, `${name}-${side}-${round}`);
  const interrupt = () => run.abort(bench.signal.reason);
  bench.signal.addEventListener('abort', interrupt);
  try {
    run.receiver = await startReceiver(run);
    run.pids.receiver = run.receiver.pid;
    await work(run);
    await run.finish();
  } catch (error) {
    run.hasFailed = !bench.signal.aborted;
    if (run.hasFailed) bench.report.fail(run.label, run.signal.aborted ? run.signal.reason : error);
  } finally {
    bench.signal.removeEventListener('abort', interrupt);
    await run.cleanUp();
  }
}

class Run {
  pids = { load: process.pid };
  hasFailed = false;
  #ending = new AbortController();
  #cleanups = [];
  #streams = [];

  /** Aborts on Ctrl-C, when one of the run's processes dies, and at the end. */
  signal = this.#ending.signal;
  abort = (reason) => this.#ending.abort(reason);
  defer = (cleanup) => this.#cleanups.push(cleanup);

  constructor({ options, report }, side, label) {
    Object.assign(this, { options, report, side, label });
    setMaxListeners(0, this.signal);
    this.directory = mkdtempSync(join(tmpdir(), 'hookwell-bench-'));
    this.defer(() => rm(this.directory, { recursive: true, force: true }));
  }

  scaled(size) {
    return Math.ceil(size * this.options.scale);
  }

  newStream(options) {
    const stream = new EventStream(this.#streams.length, options);
    this.#streams.push(stream);
    return stream;
  }

  /** Polls `read()` until it gives `goal`, for as long as its number keeps changing. */
  async waitFor(what, goal, read) {
    for (let previous, changedAt, value; (value = await read()) !== goal; previous = value) {
      if (value !== previous) changedAt = now();
      if (now() - changedAt > PATIENCE_SECONDS * 1000) {
        throw new Error(`${what}: ${value} instead of ${goal}, and no change in ${PATIENCE_SECONDS} s.`);
      }
      await delay(POLL_MS, undefined, { signal: this.signal });
    }
  }

  /** Waits for all that the stream owes the receiver, and resolves to the time of the last arrival. */
  async arrivalOf(stream) {
    const counts = () => this.receiver.ask('counts', stream);
    await this.waitFor('Lost deliveries', 0, async () => stream.owed - (await counts()).arrived);
    return (await counts()).lastArrivalAt;
  }

  /** Reports what each process used during `work(startedAt)`. Resolves to its result and the peak memory. */
  async measure(phase, work) {
    const before = Object.entries(this.pids).map(([role, pid]) => [role, pid, cpuSecondsOf(pid)]);
    let megabytes = residentMegabytesOf(this.pids.gateway);
    const sample = () => (megabytes = Math.max(megabytes, residentMegabytesOf(this.pids.gateway)));
    const sampler = setInterval(sample, MEMORY_SAMPLE_MS);
    const startedAt = now();
    const result = await work(startedAt).finally(() => clearInterval(sampler));
    sample();
    const cpu = Object.fromEntries(before.map(([role, pid, seconds]) => [role, cpuSecondsOf(pid) - seconds]));
    this.report.recordUsage(phase, this.side, { seconds: (now() - startedAt) / 1000, ...cpu, megabytes });
    return { result, megabytes };
  }

  /** Counts after the sender has stopped, so that a late duplicate is seen too. */
  async finish() {
    this.report.recordPeakMemory(this.side, peakMegabytesOf(this.pids.gateway));
    await this.receiver.ask('stopHanging');
    const exitCode = await this.sender?.stop();
    for (const stream of this.#streams) {
      const { arrived, duplicates } = await this.receiver.ask('counts', stream);
      this.report.recordArrivals(arrived);
      if (arrived !== stream.owed) throw new Error(`${arrived} deliveries arrived, of ${stream.owed}.`);
      if (duplicates > 0) throw new Error(`${duplicates} duplicates arrived, beside ${arrived} deliveries.`);
    }
    const strayCalls = await this.receiver.ask('strayCalls');
    if (strayCalls > 0) throw new Error(`${strayCalls} calls had no signature, no event or a wrong path.`);
    if (exitCode) throw new Error(`The sender answered SIGTERM with exit code ${exitCode}.`);
  }

  async cleanUp() {
    this.abort(new Error('The run is over.'));
    for (const cleanup of this.#cleanups.reverse()) {
      await cleanup().catch((error) => this.report.fail(`${this.label}, cleaning up`, error));
    }
  }
}
