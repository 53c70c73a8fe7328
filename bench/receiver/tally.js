import { percentile } from '../statistics.js';

/** What has arrived of one stream of events. An event has one copy for each subscription that it matches. */
export class Tally {
  #seenByCopy = [];
  #latencies = [];
  #arrived = 0;
  #duplicates = 0;
  #lastArrivalAt = 0;

  /** `dueAt` is 0 for an event whose latency is of no interest. */
  count({ copy, number, dueAt, arrivedAt }) {
    const seen = this.#seenUpTo(copy, number);
    if (seen[number]) {
      this.#duplicates++;
      return;
    }
    seen[number] = 1;
    this.#arrived++;
    this.#lastArrivalAt = arrivedAt;
    if (dueAt > 0) this.#latencies.push(arrivedAt - dueAt);
  }

  counts() {
    return { arrived: this.#arrived, duplicates: this.#duplicates, lastArrivalAt: this.#lastArrivalAt };
  }

  latencies() {
    return { p50: percentile(this.#latencies, 50), p99: percentile(this.#latencies, 99) };
  }

  #seenUpTo(copy, number) {
    const seen = this.#seenByCopy[copy];
    if (seen && number < seen.length) return seen;
    const grown = new Uint8Array(2 * (number + 1));
    if (seen) grown.set(seen);
    return (this.#seenByCopy[copy] = grown);
  }
}
