import { DAY, MINUTE, SECOND } from '../model/clock.js';
import { FINISHED_STATES } from '../model/delivery.js';
import type { Purge } from '../store/retention/purge.js';
import {
  purgeAuditEntries,
  purgeIdempotencyKeys,
  purgeRewrites,
  purgeStatistics,
} from '../store/retention/purge-by-time.js';
import { purgeDeliveriesIn } from '../store/retention/purge-deliveries.js';
import { purgeEvents } from '../store/retention/purge-events.js';
import { purgeTombstones } from '../store/retention/purge-tombstones.js';
import type { Store } from '../store/store.js';
import type { RetentionRules } from './retention-rules.js';

const ROWS_PER_STEP = 500;
export const STATISTICS_RETENTION = 7 * DAY;

interface Pass {
  purge: Purge;
  retentionMs: number;
  afterId: string;
  resumesAt: number;
}

/** Removes what is old and no longer needed, in small steps. */
export class Retention {
  private readonly passes: Pass[];

  constructor(
    private readonly store: Store,
    rules: RetentionRules,
  ) {
    const purges: [Purge, number][] = [
      ...FINISHED_STATES.map((state): [Purge, number] => [
        purgeDeliveriesIn(state),
        rules.deliveryRetentionMs,
      ]),
      [purgeEvents, rules.eventRetentionMs],
      [purgeTombstones, rules.tombstoneRetentionMs],
      [purgeIdempotencyKeys, rules.idempotencyRetentionMs],
      [purgeAuditEntries, rules.auditRetentionMs],
      [purgeStatistics, STATISTICS_RETENTION],
      // The longest window that the loop guard can be given.
      [purgeRewrites, DAY],
    ];
    this.passes = purges.map(([purge, retentionMs]) => ({ purge, retentionMs, afterId: '', resumesAt: 0 }));
  }

  /** Resolves to true while a pass is under way. */
  async step(): Promise<boolean> {
    const { database, clock } = this.store;
    const now = clock();
    for (const pass of this.passes.filter(({ resumesAt }) => resumesAt <= now)) {
      const window = { afterId: pass.afterId, olderThan: now - pass.retentionMs, limit: ROWS_PER_STEP };
      const resumeAfter = await database.transaction((sql) => pass.purge(sql, window));
      pass.afterId = resumeAfter ?? '';
      if (resumeAfter === null)
        pass.resumesAt = now + Math.min(Math.max(pass.retentionMs / 10, SECOND), MINUTE);
    }
    return this.passes.some(({ resumesAt }) => resumesAt <= clock());
  }
}
