import { type Clock, SECOND } from '../model/clock.js';
import type { StoredEvent } from '../model/event.js';

const GENERATION = 5 * SECOND;
const OVERHEAD_BYTES = 500;

interface Entry {
  event: StoredEvent;
  bytes: number;
  deliveriesLeft: number;
}

class Generation {
  readonly entries = new Map<string, Entry>();
  bytes = 0;
}

/**
 * Hands events from publish to a worker in the same process, which saves reading them back. When full it
 * refuses new events: the oldest are the next to be sent, so evicting those would make every lookup miss.
 */
export class RecentEvents {
  private young = new Generation();
  private old = new Generation();
  private agesAt = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly clock: Clock,
  ) {}

  add(event: StoredEvent, size: number, deliveries: number): void {
    const now = this.clock();
    if (now >= this.agesAt)
      [this.old, this.young, this.agesAt] = [this.young, new Generation(), now + GENERATION];
    const bytes = size + OVERHEAD_BYTES;
    if (this.young.bytes + this.old.bytes + bytes > this.maxBytes) return;
    this.young.entries.set(event.id, { event, bytes, deliveriesLeft: deliveries });
    this.young.bytes += bytes;
  }

  /** Call once for each delivery. */
  take(id: string): StoredEvent | undefined {
    const generation = this.young.entries.has(id) ? this.young : this.old;
    const entry = generation.entries.get(id);
    if (entry && --entry.deliveriesLeft === 0) {
      generation.entries.delete(id);
      generation.bytes -= entry.bytes;
    }
    return entry?.event;
  }
}
