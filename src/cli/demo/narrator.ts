import { SECOND } from '../../model/clock.js';
import { pause } from '../../model/repeater.js';
import { CommandError } from '../failure.js';
import { print, printJson } from '../terminal/print.js';

const PATIENCE_SECONDS = 20;
const POLL_MS = 50;

/** Tells the story, and claims nothing that it has not seen. */
export class Narrator {
  private chapters = 0;
  private title = '';

  constructor(
    private readonly json: boolean,
    private readonly signal: AbortSignal,
  ) {}

  chapter(title: string): void {
    this.title = title;
    if (!this.json) print('', `${++this.chapters}. ${title}`);
  }

  say(text: string): void {
    if (this.json) printJson({ step: this.title, text });
    else print(`   ${text}`);
  }

  /** Says the claim once it is true. One that does not come true ends the demo. */
  async confirm(claim: string, holds: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = Date.now() + PATIENCE_SECONDS * SECOND;
    for (;;) {
      if (this.signal.aborted) throw new CommandError('Interrupted.');
      if (await holds()) break;
      if (Date.now() > deadline)
        throw new CommandError(`This did not hold within ${PATIENCE_SECONDS} s: ${claim}`);
      await pause(POLL_MS, this.signal);
    }
    if (this.json) printJson({ step: this.title, text: claim, held: true });
    else print(`   ✓ ${claim}`);
  }
}
