import { Copy } from './copy.js';
import { isRefusal } from './graphql-caller.js';
import { repairDrift } from './repair-drift.js';
import type { Source } from './source.js';
import type { SyncOptions, SyncReport } from './sync-options.js';

/**
 * A round pulls, checks for drift if that is due, and acknowledges. Rounds must not overlap.
 *
 * A full pass cannot tell what was deleted before it began, so a check follows it and removes that. Every
 * start checks too, which is why a crash between the two needs no record.
 */
export class Rounds {
  private copy: Copy | undefined;
  private mustCheck = true;
  private lastCheck = performance.now();
  private lastAcknowledgement = -Infinity;

  constructor(
    private readonly source: Source,
    private readonly options: SyncOptions,
    private readonly intervals: { checkMs: number; acknowledgeMs: number },
  ) {}

  async next(demands: { check?: boolean; acknowledge?: boolean } = {}): Promise<SyncReport> {
    const copy = (this.copy ??= await Copy.open(this.options));
    // Nothing can be left over in a copy that starts empty.
    if (copy.cursor === null) this.mustCheck = !(await copy.isEmpty());

    const report: SyncReport = { pulled: await this.pull(copy), repaired: null };
    if (demands.check || this.mustCheck || performance.now() - this.lastCheck >= this.intervals.checkMs) {
      // Set first, so that a routine check which keeps failing does not hold up every round.
      this.lastCheck = performance.now();
      report.repaired = await repairDrift(this.source, copy);
      this.mustCheck = false;
      report.pulled += await this.pull(copy);
    }
    // That pull may have begun a new full pass.
    if (this.mustCheck) return this.next(demands);

    await this.options.onSynced?.(report);
    const isDue = performance.now() - this.lastAcknowledgement >= this.intervals.acknowledgeMs;
    if (this.options.acknowledge !== false && (demands.acknowledge || isDue)) {
      await this.source.acknowledge(copy.cursor!);
      this.lastAcknowledgement = performance.now();
    }
    return report;
  }

  private async pull(copy: Copy): Promise<number> {
    let pulled = 0;
    const follow = async (after: string | null): Promise<void> => {
      for await (const { entities, cursor } of this.source.changes(after)) {
        await copy.apply(entities, cursor);
        pulled += entities.length;
      }
    };
    await follow(copy.cursor).catch((error: unknown) => {
      if (copy.cursor === null || !isRefusal(error, 'CURSOR_EXPIRED')) throw error;
      this.mustCheck = true;
      return follow(null);
    });
    return pulled;
  }
}
