import type { DestinationGuard } from './outbound/destination-guard.js';
import type { Sender } from './outbound/sender.js';
import type { Queue } from './queue/queue.js';
import type { RecentEvents } from './store/recent-events.js';
import type { Store } from './store/store.js';
import type { Logger } from './telemetry/logger.js';
import type { Metrics } from './telemetry/metrics.js';

/** The adapters of one running process. */
export interface Runtime extends Store {
  /** Random; names this process in leases. */
  processId: number;
  queue: Queue;
  guard: DestinationGuard;
  sender: Sender;
  recentEvents: RecentEvents;
  logger: Logger;
  metrics: Metrics;
}
