import { SECOND } from '../model/clock.js';
import { Semaphore } from '../model/semaphore.js';

/** Every address of a host name. */
export type Resolve = (hostname: string) => Promise<string[]>;

const SLOW_FROM = 2 * SECOND;
const MAX_SLOW_NAMES = 10_000;

/**
 * Shares the system resolver, which runs only two lookups at a time. A name has one question under way, and
 * the names whose last one was slow take turns, so dead DNS servers leave a thread for everybody else.
 */
export class NameLookups {
  private readonly underWay = new Map<string, Promise<string[]>>();
  private readonly slowNames = new Set<string>();
  private readonly slowTurns = new Semaphore(1);

  constructor(private readonly resolve: Resolve) {}

  addressesOf(hostname: string): Promise<string[]> {
    let answer = this.underWay.get(hostname);
    if (!answer) {
      const ask = (): Promise<string[]> => this.askAndTime(hostname);
      const asking = this.slowNames.has(hostname) ? this.slowTurns.run(1, ask) : ask();
      answer = asking.finally(() => this.underWay.delete(hostname));
      this.underWay.set(hostname, answer);
    }
    return answer;
  }

  private async askAndTime(hostname: string): Promise<string[]> {
    const start = performance.now();
    try {
      return await this.resolve(hostname);
    } finally {
      if (this.slowNames.size >= MAX_SLOW_NAMES) this.slowNames.clear();
      if (performance.now() - start >= SLOW_FROM) this.slowNames.add(hostname);
      else this.slowNames.delete(hostname);
    }
  }
}
