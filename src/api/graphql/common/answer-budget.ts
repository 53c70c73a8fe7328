import { Fault } from '../../../model/fault.js';
import { lazy } from '../../../model/lazy.js';
import { Semaphore } from '../../../model/semaphore.js';

const MAX_ANSWER_BYTES = 32 * 1024 * 1024;

export function answerTooLarge(): Fault {
  return new Fault(
    'BAD_USER_INPUT',
    'The answer would be too large. Ask for a smaller page, or for fewer fields.',
  );
}

/** Bounds what one operation reads and returns, and has operations take turns at large reads. */
export class AnswerBudget {
  bytesLeft = MAX_ANSWER_BYTES;
  private keepsTurn = false;
  private turn: Promise<void> | undefined;
  private readonly ownReads = lazy(() => new Semaphore(1));
  private readonly refusal = lazy(answerTooLarge);

  constructor(private readonly largeReads: Semaphore) {}

  spend(bytes: number): void {
    this.bytesLeft -= bytes;
    if (this.bytesLeft < 0) throw this.refusal();
  }

  /** What was read stays in memory until the answer is written, so `work` keeps its turn until then. */
  async answering<Result>(work: () => Promise<Result>): Promise<Result> {
    this.keepsTurn = true;
    try {
      return await work();
    } finally {
      // After an error, fields can still be running. They need read no more.
      this.keepsTurn = false;
      this.bytesLeft = -1;
      void this.turn?.then(() => this.largeReads.leave(1));
    }
  }

  async inTurn<Result>(read: () => Promise<Result>): Promise<Result> {
    if (this.keepsTurn) await (this.turn ??= this.largeReads.enter(1));
    return (this.keepsTurn ? this.ownReads() : this.largeReads).run(1, () => {
      this.spend(0);
      return read();
    });
  }
}
