/** Lets work through in order of arrival, up to a total weight. Work that is heavier than that runs alone. */
export class Semaphore {
  private used = 0;
  private readonly waiting: { weight: number; start: () => void }[] = [];

  constructor(private readonly capacity: number) {}

  async run<Result>(weight: number, work: () => Promise<Result>): Promise<Result> {
    await this.enter(weight);
    try {
      return await work();
    } finally {
      this.leave(weight);
    }
  }

  /** For a turn that outlasts one function. It must be followed by `leave`. */
  async enter(weight: number): Promise<void> {
    if (this.waiting.length === 0 && this.fits(weight)) this.used += weight;
    else await new Promise<void>((start) => this.waiting.push({ weight, start }));
  }

  leave(weight: number): void {
    this.used -= weight;
    for (let next = this.waiting[0]; next && this.fits(next.weight); next = this.waiting[0]) {
      this.waiting.shift();
      this.used += next.weight;
      next.start();
    }
  }

  private fits(weight: number): boolean {
    return this.used === 0 || this.used + weight <= this.capacity;
  }
}
